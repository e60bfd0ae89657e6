#pragma once

#include <string>
#include <vector>

namespace schwarzbench {

/// The text of a site file, from what Slurm's commands say. An empty partition is the default one.
std::string survey_site(const std::string& partition, const std::string& account);

/// Those of srun's MPI plug-ins that can start ranks, with the likeliest for an MPI library first.
std::vector<std::string> mpi_plugins(const std::string& library);

}  // namespace schwarzbench
