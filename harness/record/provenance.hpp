#pragma once

#include "harness/text/json.hpp"
#include "kernels/comm/communicator.hpp"

namespace schwarzbench {

/// The version, commit, compiler, flags and processor: what must agree for two times to be comparable.
Json build_and_machine();
/// One line of the above, from a record's provenance.
std::string origin_of(const Json& provenance);

/// Collective: that, and the libraries, ranks, threads, binding and Slurm job of this run.
Json provenance(const Communicator& comm);

/// Collective: the threads that this rank gets if the user names no number.
int default_threads(const Communicator& comm);
/// The cores that this process may run on.
int allowed_cores();

}  // namespace schwarzbench
