#include "solvers/smoothers/level_smoother.hpp"

#include "solvers/smoothers/line_smoother.hpp"
#include "solvers/smoothers/point_smoother.hpp"

namespace schwarzbench {

namespace {

template <class Kind>
std::unique_ptr<LevelSmoother> make_smoother(const LevelSmoother::Setup& setup) {
  return std::make_unique<Kind>(setup);
}

}  // namespace

const std::map<std::string, SmootherMaker>& level_smoothers() {
  static const std::map<std::string, SmootherMaker> all{{"chebyshev", make_smoother<PointSmoother>},
                                                        {"lines", make_smoother<LineSmoother>}};
  return all;
}

}  // namespace schwarzbench
