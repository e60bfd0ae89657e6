#include "kernels/fem/forest/forest_discretisation.hpp"
#include "kernels/fem/lattice/lattice_discretisation.hpp"
#include "tests/support/models.hpp"

namespace schwarzbench {
namespace {

/// The dimension, and whether the coefficient varies.
class Operator : public testing::TestWithParam<std::tuple<int, bool>> {
 protected:
  const int dim = std::get<0>(GetParam());
  Problem problem(unsigned seed) const { return linear_problem(irregular_mesh(dim, 3, seed), std::get<1>(GetParam())); }
};
INSTANTIATE_TEST_SUITE_P(Forms, Operator, testing::Combine(testing::Values(2, 3), testing::Bool()));

/// vᵀAu, element by element.
double assembled_product(const Discretisation& a, Vector u, Vector v) {
  const int dim = a.mesh().dim();
  a.fill_hanging(u);
  a.fill_hanging(v);
  double sum = 0;
  for (int slot = 0; slot < a.parts().slots(); ++slot) {
    for (Index block = 0; block < a.blocks(slot); ++block) {
      a.for_each_element(slot, block, [&](const FineElement& element) {
        const Tensor coefficient =
            a.problem().material(element.cell).coefficient_at(dim, centroid(dim, element.corners));
        const ElementMatrix matrix = element_stiffness(dim, SimplexGeometry(dim, element.corners), coefficient);
        for (int i = 0; i <= dim; ++i) {
          for (int j = 0; j <= dim; ++j)
            sum += a.space().part(v, slot)[element.entries[i]] * matrix[i][j] *
                   a.space().part(u, slot)[element.entries[j]];
        }
      });
    }
  }
  return sum;
}

TEST_P(Operator, EveryFormEqualsPlainElementAssembly) {
  for (const Refinement& refinement : {uniform(0), uniform(1), uniform(3), random_refinement(dim, 4, 1)}) {
    const Model model(problem(1), "metis:3", refinement);
    const Discretisation& a = *model.a;
    Vector image = a.space().zeros();
    a.apply(random_vector(a, 1), image);
    EXPECT_NEAR(a.space().dot(random_vector(a, 2), image),
                assembled_product(a, random_vector(a, 1), random_vector(a, 2)), 1e-11 * a.space().norm(image))
        << a.form();
    const ExplicitMatrix matrix(a);
    std::vector<double> product(a.unknowns());
    matrix.rows().multiply(matrix.pack(random_vector(a, 1)).data(), product.data());
    EXPECT_THAT(product, testing::Pointwise(testing::DoubleNear(1e-11), matrix.pack(image)));
  }
}

/// A grid of right angles. The even cells have a scalar, and the odd ones a tensor that may couple the axes.
Problem on_right_angles(int dim, bool varying, double coupling) {
  CoarseMesh mesh(make_grid(dim == 2 ? "rising" : "kuhn", 3));
  const Field size = varying ? Field([](const Point& x) { return 2 + x[0] * x[1]; }) : Field(2);
  ProblemData data;
  data.materials = {{{size}, size}, {{size, 3, 1, coupling, 0, 0}, 1}};
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) data.material_of_cell.push_back(cell % 2);
  data.set_whole_boundary(mesh, {});
  return {std::move(mesh), std::move(data)};
}

TEST_P(Operator, StencilsSkipOnlyWhatRightAnglesMakeZero) {
  for (const double coupling : {0.0, 1e-6}) {
    const Model model(on_right_angles(dim, std::get<1>(GetParam()), coupling), "rcb:2", uniform(3));
    const auto& a = dynamic_cast<const LatticeDiscretisation&>(*model.a);
    EXPECT_EQ(a.stencils(0, 0).along_axes, coupling == 0);
    Vector image = a.space().zeros();
    const double energy = a.apply_and_dot(random_vector(a, 1), image);
    EXPECT_NEAR(energy, assembled_product(a, random_vector(a, 1), random_vector(a, 1)), 1e-12 * energy);
    EXPECT_NEAR(a.space().dot(random_vector(a, 2), image),
                assembled_product(a, random_vector(a, 1), random_vector(a, 2)), 1e-12 * energy);
  }
}

TEST_P(Operator, LoadsInRunsEqualThoseElementByElement) {
  for (const Refinement& refinement : {uniform(1), uniform(3)}) {
    const Model model(on_right_angles(dim, std::get<1>(GetParam()), 0), "metis:2", refinement);
    const Discretisation& a = *model.a;
    Vector expected = a.space().zeros();
    for (int slot = 0; slot < a.parts().slots(); ++slot) {
      for (Index block = 0; block < a.blocks(slot); ++block) {
        a.for_each_element(slot, block, [&](const FineElement& element) {
          add_load(a.problem(), element, a.space().part(expected, slot));
        });
      }
    }
    a.sum_copies(expected);
    EXPECT_LT(distance(a, right_hand_side(a), expected), 1e-13) << a.form();
  }
}

TEST_P(Operator, EachStoragesCoarserLevelIsTheGalerkinProductOfItsTransfers) {
  for (const Refinement& refinement : {uniform(1), uniform(2), random_refinement(dim, 4, 3)}) {
    const Model model(problem(2), "metis:4", refinement);
    const Discretisation& a = *model.a;
    const std::unique_ptr<Discretisation> below = a.coarsened(a.levels() - 1);
    const Vector x = random_vector(*below, 1);
    Vector fine = a.space().zeros();
    Vector image = a.space().zeros();
    a.add_prolonged(*below, x, fine);
    a.apply(fine, image);
    a.space().keep_owned(image, image);
    Vector through_fine = below->space().zeros();
    a.add_restricted(*below, image, through_fine);
    below->sum_copies(through_fine);
    Vector direct = below->space().zeros();
    below->apply(x, direct);
    EXPECT_LT(distance(*below, through_fine, direct), 1e-12) << a.form() << ", " << a.levels();
  }
}

TEST_P(Operator, LatticesAndForestsGiveTheSameSystem) {
  const Model model(problem(2), "metis:4", uniform(2));
  const ForestDiscretisation forests(model.problem, model.parts, model.a->shape());
  EXPECT_EQ(forests.unknowns(), model.a->unknowns());
  EXPECT_EQ(forests.vertices(), model.a->vertices());
  const auto fingerprint = [](const Discretisation& a) {
    return a.space().dot(random_vector(a, 1), right_hand_side(a));
  };
  EXPECT_NEAR(fingerprint(forests), fingerprint(*model.a), 1e-10);
}

TEST_P(Operator, TheHierarchicalTransformsAreTransposes) {
  for (const Refinement& refinement : {uniform(2), random_refinement(dim, 4, 3)}) {
    const Model model(problem(3), "metis:4", refinement);
    const Discretisation& a = *model.a;
    Vector nodal = random_vector(a, 1);
    a.from_hierarchical(nodal);
    Vector restricted = a.space().zeros();
    a.hierarchical_residual(random_vector(a, 2), restricted);
    EXPECT_NEAR(a.space().dot(nodal, random_vector(a, 2)), a.space().dot(random_vector(a, 1), restricted), 1e-10);
  }
}

TEST_P(Operator, LinearSolutionsAreExactOnRandomMeshes) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    const Model model(problem(seed), fmt::format("metis:{}", 1 + 2 * seed),
                      seed == 0 ? uniform(2) : random_refinement(dim, 4, seed));
    Vector x = model.a->space().zeros();
    ASSERT_EQ(Solver(*model.a).solve(right_hand_side(*model.a), x, 1e-12).status, KrylovResult::Status::converged);
    complete_solution(*model.a, x);
    EXPECT_LT(error_norms(*model.a, x, *model.problem.data().exact).h1, 1e-9) << seed;
  }
}

TEST(Errors, FallAtOrdersTwoAndOneWhileIterationsLevelOffOnGmshMeshes) {
  for (const auto& [mesh, finest] : {std::pair("examples/plate.msh", 4), {"tests/fixtures/block-msh41.msh", 4}}) {
    std::vector<Json> records;
    for (const int levels : {finest - 1, finest}) {
      records.push_back(run_toml(fmt::format(
          "mesh = '{}'; levels = {}; partition = 'metis:8'; tolerance = 1e-9; exact = 'sin(2*x) * exp(y) * cos(z)';"
          "source = '{} * sin(2*x) * exp(y) * cos(z)'",
          source_file(mesh), levels, *mesh == 'e' ? 3 : 4)));
    }
    const auto order = [&](const char* norm) {
      return std::log2(records[0]["error"][norm].get<double>() / records[1]["error"][norm].get<double>());
    };
    EXPECT_NEAR(order("l2"), 2, 0.05) << mesh;
    EXPECT_NEAR(order("h1"), 1, 0.03) << mesh;
    EXPECT_LE(records[1]["iterations"].get<int>(), records[0]["iterations"].get<int>() + 2) << mesh;
  }
}

TEST(Errors, AreExactIntegralsForAQuadratic) {
  const Corners unit{Point{0, 0, 0}, Point{1, 0, 0}, Point{0, 1, 0}, Point{0, 0, 1}};
  const std::array<double, 4> zero{};
  const SquaredError error = element_error(3, unit, Field([](const Point& x) { return x[0] * x[1] + x[2]; }), &zero);
  EXPECT_NEAR(error.l2, 4.0 / 5040 + 2.0 / 720 + 2.0 / 120, 1e-15);
  EXPECT_NEAR(error.gradient, 4.0 / 120 + 1.0 / 6, 1e-15);
}

TEST(Adaptivity, RecoversTheOptimalOrderAtACorner) {
  const auto order = [](const char* refine, int first, int last) {
    const auto run = [&](int levels) {
      return run_toml(fmt::format(
          "problem = 'l-shape'; cells = 4; partition = 'metis:3'; tolerance = 1e-9; refine = '{}'; levels = {}", refine,
          levels));
    };
    const Json a = run(first);
    const Json b = run(last);
    return std::log(b["error"]["h1"].get<double>() / a["error"]["h1"].get<double>()) /
           std::log(b["unknowns"].get<double>() / a["unknowns"].get<double>());
  };
  EXPECT_NEAR(order("uniform", 4, 6), -1.0 / 3, 0.02);
  EXPECT_NEAR(order("estimator", 9, 15), -0.5, 0.03);
}

TEST(Adaptivity, TwentyLevelsTowardsACornerStaySmall) {
  for (const char* problem : {"square-poisson", "cube-poisson"}) {
    const Json record = run_toml(fmt::format(
        "problem = '{}'; levels = 20; refine = 'points'; refine-points = [[0, 0]]; partition = 'metis:4'", problem));
    EXPECT_EQ(record["finest_level"], 20);
    EXPECT_LT(record["elements"], 5000);
    EXPECT_EQ(record["status"], "converged");
  }
}

}  // namespace
}  // namespace schwarzbench
