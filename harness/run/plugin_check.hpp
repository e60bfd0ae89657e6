#pragma once

#include <string>
#include <vector>

#include "harness/config/config.hpp"
#include "kernels/comm/communicator.hpp"

namespace schwarzbench {

struct CheckResult {
  enum class Outcome { passed, failed, skipped };

  std::string problem;
  std::string property;
  Outcome outcome;
  std::string detail;
};

/// Collective: tests what the preconditioner of some inputs claims, on small problems in 2D and 3D, uniformly and
/// locally refined, or on the problem that the inputs name. The ranks of `comm`, with two threads each, are compared
/// with one rank and one thread.
std::vector<CheckResult> check_plugin(const Communicator& comm, const Config& inputs);

}  // namespace schwarzbench
