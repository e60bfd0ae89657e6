#include "harness/report/document.hpp"
#include "harness/run/run_case.hpp"
#include "harness/sweep/sweep.hpp"
#include "tests/support/models.hpp"

namespace schwarzbench {
namespace {

// The sweep files hold the published and reference values with their tolerances, so the quick sizes are the test.
TEST(Papers, TheQuickCellsOfEveryTableAgree) {
  for (const char* paper : {"bank", "loisel-nguyen", "bramble", "haase", "cai"}) {
    const Json manifest =
        Sweep(Config::read(source_file(fmt::format("configs/papers/{}.toml", paper))), true).manifest();
    Records records;
    for (const Json& run : manifest["runs"])
      records[run["id"]] = run_case(alone(), Case::from_json(run["job"]["case"]));
    Document document{paper};
    for (const Json& table : manifest["tables"]) add_table(table, records, document);
    EXPECT_THAT(document.problems, testing::IsEmpty());
    int checked = 0;
    for (const Table& table : document.tables) {
      for (const auto& row : table.rows)
        checked += static_cast<int>(
            std::count_if(row.begin(), row.end(), [](const Cell& cell) { return cell.verdict == Verdict::ok; }));
    }
    EXPECT_GE(checked, 15) << paper;
  }
}

TEST(Papers, TheEigenvalue16HasTheMultiplicityOfTheCoarseSpace) {
  const Json record = run_toml(
      "problem = 'square-poisson'; levels = 1; partition = 'boxes:4x4'; preconditioner = 'weak-overlap'; spectrum = "
      "'dense'");
  const std::vector<double> all = record["spectrum"]["eigenvalues"];
  EXPECT_EQ(std::count_if(all.begin(), all.end(), [](double value) { return std::abs(value - 16) < 1e-8; }), 113);
}

TEST(Papers, BramblesVCycleHasThePublishedLowerBound) {
  // One patch that covers the square, so the multiplicative method is two V-cycles after a coarse solve of one unknown.
  const Json record = run_toml(
      "problem = 'square-grid'; cells = 2; levels = 3; partition = 'rcb:1'; preconditioner = 'fixed-overlap'; coarse = "
      "'none';"
      "local-solver = 'multigrid'; smoother = 'jacobi'; coarsest-size = 9; spectrum = true");
  EXPECT_NEAR(record["spectrum"]["min"], 0.4238, 1e-3);
}

TEST(Papers, EveryShippedSweepPlans) {
  int sweeps = 0;
  for (const char* folder : {"configs/peers", "configs/scaling"}) {
    for (const auto& entry : std::filesystem::directory_iterator(source_file(folder))) {
      if (entry.path().extension() != ".toml") continue;
      const std::string problem =
          rejection([&] { sweeps += Sweep(Config::read(entry.path()), false).runs.empty() ? 0 : 1; });
      EXPECT_THAT(problem, testing::AnyOf(HasSubstr("accepted"), HasSubstr("unknown preconditioner 'petsc'"),
                                          HasSubstr("unknown preconditioner 'boomeramg'")));
    }
  }
  EXPECT_GE(sweeps, 4);
}

}  // namespace
}  // namespace schwarzbench
