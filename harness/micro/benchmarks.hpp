#pragma once

#include "kernels/comm/communicator.hpp"

namespace schwarzbench {

/// Registers the kernels with Google Benchmark. `shrink` takes levels off every problem, for a quick look.
void register_benchmarks(const Communicator& comm, int shrink);

}  // namespace schwarzbench
