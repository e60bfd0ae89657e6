#pragma once

#include <optional>

#include "harness/config/config.hpp"
#include "kernels/fem/problem.hpp"

namespace schwarzbench {

/// A number, or a muparser expression in x, y, z and, if a time is given, t. An expression without x, y and z is a
/// constant field. A value that is not finite is rejected wherever it turns up.
Field make_field(const Config& value, std::optional<double> time);

}  // namespace schwarzbench
