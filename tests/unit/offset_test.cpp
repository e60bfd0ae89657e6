#include "tests/support/models.hpp"

namespace schwarzbench {

namespace {

TEST(Offset, APressureDropAtAtmosphericPressureIsResolved) {
  for (const char* keys : {"grid = 'crossed'; levels = 4", "grid = 'kuhn'; cells = 3; levels = 2",
                           "grid = 'crossed'; refine = 'points'; refine-points = [[0.3, 0.3]]; levels = 5"}) {
    for (const auto& [name, plugin] : plugins()) {
      if (name != "weak-overlap" && !plugin.needs_matrix) continue;
      if (name == "pfmg" && std::string(keys).find("crossed") != std::string::npos) continue;
      const Json record = run_toml(
          fmt::format("{}; preconditioner = '{}'; source = 0; exact = '101326 - x'; boundaries.left.dirichlet = 101326;"
                      "boundaries.right.dirichlet = 101325",
                      keys, name));
      EXPECT_LT(record["error"]["l2"], 1e-5) << keys << name;
      EXPECT_NEAR(record["solution"]["min"], 101325, 1e-9);
      EXPECT_NEAR(record["solution"]["max"], 101326, 1e-9);
      EXPECT_NEAR(record["solution"]["energy"], 1, 1e-8);
    }
  }
}

TEST(Offset, IsTheDirichletValueNearestZeroUnlessTheStartIsZero) {
  const auto offset = [](const std::string& keys) { return run_toml("grid = 'rising';" + keys)["solution"]["offset"]; };
  EXPECT_EQ(offset("dirichlet = '3 + x'"), 3);
  EXPECT_EQ(offset("dirichlet = '-3 + x'"), -2);
  EXPECT_EQ(offset("dirichlet = 'x - 0.5'"), 0);
  EXPECT_EQ(offset("dirichlet = '3 + x'; start = 'zero'"), 0);
}

/// The largest nodal error, over the range of u, for u = size · (offset + a linear function) in any units.
double scaled_error(int dim, unsigned seed) {
  std::mt19937 random(seed);
  const auto power = [&](double low, double high) {
    return std::pow(10, std::uniform_real_distribution(low, high)(random));
  };
  const double size = power(-6, 6);
  const double width = power(-6, 6);
  const double offset = (seed % 2 == 0 ? 3 : -3) * (seed < 2 ? 1e7 : power(0, 7));
  MeshData mesh = irregular_mesh(dim, 3, seed).data();
  for (Point& x : mesh.points) x = width * x;
  const CoarseMesh scaled(mesh);
  const Field exact([=](const Point& x) { return size * (offset + (x[0] + 2 * x[1]) / width); });
  ProblemData data;
  data.materials[0].coefficient = {power(-6, 6)};
  data.set_whole_boundary(scaled, {BoundaryCondition::Kind::dirichlet, exact});
  Refinement refinement = seed % 3 == 0 ? random_refinement(dim, 4, seed) : uniform(6 - dim);
  for (Point& x : refinement.points) x = width * x;
  const Model model({scaled, data}, "metis:4", refinement);
  const Discretisation& a = *model.a;
  Vector x = a.space().zeros();
  const double taken_out = solution_offset(a);
  EXPECT_EQ(Solver(a).solve(right_hand_side(a, taken_out), x).status, KrylovResult::Status::converged);
  complete_solution(a, x, taken_out);
  double error = 0;
  for (int slot = 0; slot < a.parts().slots(); ++slot) {
    a.for_each_node(slot, [&](Index entry, const NodeKey& key) {
      error = std::max(error, std::abs(a.space().part(x, slot)[entry] - exact(position_of(a.mesh(), key))));
    });
  }
  return error / (3 * size);
}

TEST(Offset, TheNodalErrorStaysSmallInAnyUnitsAndWithAnyOffset) {
  for (const int dim : {2, 3}) {
    for (unsigned seed = 0; seed < 18; ++seed) EXPECT_LT(scaled_error(dim, seed), 1e-3) << dim << "D, seed " << seed;
  }
}

}  // namespace

}  // namespace schwarzbench
