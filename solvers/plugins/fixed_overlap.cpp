// Schwarz with a fixed number of fine layers, whose condition number grows like 1 + H/δ.

#include "solvers/plugins/coarse_spaces/coarse_spaces.hpp"
#include "solvers/schwarz/schwarz.hpp"
#include "solvers/weak_overlap/assembled/overlap.hpp"

namespace schwarzbench {

namespace {

Schwarz::Parts parts_of(const Setup& setup) {
  static const std::map<std::string, std::unique_ptr<CoarseSpace> (*)(const Setup&)> algebraic{
      {"nicolaides", nicolaides_space}, {"gdsw", gdsw_space}, {"rgdsw", rgdsw_space}, {"geneo", geneo_space}};
  Schwarz::Parts parts = with_coarse_option(setup, fixed_overlap_spaces(setup, setup.options.integer("overlap")));
  if (const auto found = algebraic.find(setup.options.text("coarse")); found != algebraic.end())
    parts.coarse = found->second(setup);
  return parts;
}

const Registration registration(schwarz_plugin(
    "fixed-overlap", "practical Schwarz: a fixed number of fine layers",
    {overlap_option(),
     Option::choice("coarse", {"separate", "none", "nicolaides", "gdsw", "rgdsw", "geneo"},
                    "the coarse mesh, a one-level method, or a coarse space that needs no mesh"),
     // At one, nearly every local function is an eigenvector.
     Option::real("geneo-threshold", 0.5, 1e-12, 0.999, "geneo: keep the eigenvectors below this").added_later()},
    parts_of));

}  // namespace

}  // namespace schwarzbench
