#pragma once

#include "harness/text/json.hpp"
#include "kernels/comm/communicator.hpp"

namespace schwarzbench {

/// Its name and version. MPI need not have started.
std::string mpi_library();

/// The version, commit, compiler, flags and processor: what must agree for two times to be comparable.
Json build_and_machine();
/// One line of the above, from a record's provenance.
std::string origin_of(const Json& provenance);

/// Collective: that, and the libraries, ranks, threads, binding and Slurm job of this run.
Json provenance(const Communicator& comm);

/// Marks a run as oversubscribed, for a reason that is not empty.
void note_shortage(Json& provenance, const std::string& shortage);

}  // namespace schwarzbench
