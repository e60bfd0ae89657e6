// Schwarz with a fixed number of fine layers, whose condition number grows like 1 + H/δ.

#include "solvers/schwarz/schwarz.hpp"
#include "solvers/weak_overlap/assembled/overlap.hpp"

namespace schwarzbench {
namespace {

const Registration registration(schwarz_plugin(
    "fixed-overlap", "practical Schwarz: a fixed number of fine layers",
    {overlap_option(), Option::choice("coarse", {"separate", "none"}, "one coarse solve, or a one-level method")},
    [](const Setup& setup) {
      return with_coarse_option(setup, fixed_overlap_spaces(setup, setup.options.integer("overlap")));
    }));

}  // namespace
}  // namespace schwarzbench
