#pragma once

#include "harness/config/config.hpp"

namespace schwarzbench {

/// What a number without a unit counts: seconds in a sweep, and minutes in a site file, as for Slurm, which also takes
/// zero for no limit.
enum class BareNumber { seconds, minutes };

/// From a number; from parts with units, such as 90s, 5m, 1h30m or 2d; or from Slurm's M:S, H:M:S, D-H, D-H:M, D-H:M:S.
double seconds_of(const Config& value, BareNumber bare);

}  // namespace schwarzbench
