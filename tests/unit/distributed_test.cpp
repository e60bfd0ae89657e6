#include "harness/run/plugin_check.hpp"
#include "tests/support/models.hpp"

// CTest runs these on three ranks.

namespace schwarzbench {
namespace {

void expect_claims_to_hold(const Json& inputs) {
  for (const CheckResult& result : check_plugin(world(), Config::from_json(inputs, "test"))) {
    EXPECT_NE(result.outcome, CheckResult::Outcome::failed)
        << inputs << " " << result.problem << ", " << result.property << ": " << result.detail;
  }
}

// A new plug-in is tested here without being listed, and so is each of its choices.
TEST(Distributed, EveryPluginIsWhatItClaimsOnAnyRanksAndThreads) {
  ASSERT_GE(plugins().size(), 9U);
  for (const auto& [name, plugin] : plugins()) {
    expect_claims_to_hold({{"preconditioner", name}});
    for (const Option& option : plugin.options) {
      for (std::size_t c = 1; c < option.choices.size(); ++c) {
        if (option.choices[c] == "dryja") continue;  // needs a single interface
        expect_claims_to_hold({{"preconditioner", name},
                               {option.name, option.choices[c]},
                               {"problem", "square-smooth"},
                               {"cells", 4},
                               {"levels", 2}});
      }
    }
  }
}

TEST(Distributed, SoAreTheVariantsThatNeedSeveralOptions) {
  expect_claims_to_hold(Json::object());
  expect_claims_to_hold({{"combine", "additive"}});
  expect_claims_to_hold({{"preconditioner", "weak-overlap"}, {"closure", "green"}, {"local-solver", "multigrid"}});
  expect_claims_to_hold(
      {{"preconditioner", "extension"}, {"splitting", "bpx"}, {"sweeps", 1}, {"local-solver", "multigrid"}});
  expect_claims_to_hold(
      {{"preconditioner", "composite-patch"}, {"problem", "moving-front"}, {"levels", 2}, {"patch-threshold", 0.3}});
}

TEST(Distributed, AdaptiveMeshesAndResidualsAreTheSameToTheLastBit) {
  for (const char* keys :
       {"problem = 'l-shape'; refine = 'estimator'; levels = 6",
        "problem = 'cube-jumps'; refine = 'estimator'; levels = 2",
        "problem = 'dam'; refine = 'bank-holst'; coarse-vertices = 200; preconditioner = 'full-domain'",
        "problem='square-layer'; levels=4; preconditioner='generous-overlap'; closure='green'; coarse='folded'",
        "problem = 'cube-layer'; levels = 1", "problem = 'cube-smooth'; levels = 3"}) {
    const std::string text = std::string(keys) + "; partition = 'metis:7'";
    set_thread_count(2);
    const Json many = run_toml(text, world());
    set_thread_count(1);
    const Json one = run_toml(text);
    EXPECT_EQ(one["status"], "converged");
    for (const char* field : {"elements", "vertices", "unknowns", "residual_history"})
      EXPECT_EQ(many[field], one[field]) << keys;
  }
}

TEST(Distributed, AFailureOnOneRankIsThrownOnAll) {
  EXPECT_THAT(rejection([] {
                world().together([] {
                  if (world().rank() == world().size() - 1) reject("the last rank objects");
                });
              }),
              HasSubstr("the last rank objects"));
}

TEST(Distributed, AReproducibleSumIgnoresHowItsTermsAreDealt) {
  std::vector<Terms> all;
  std::vector<Terms> mine;
  for (int k = 0; k < 20; ++k) {
    all.push_back({{0}, {std::sin(k) * std::pow(10, k % 7)}});
    if (k % world().size() == world().rank()) mine.push_back(all.back());
  }
  EXPECT_EQ(reproducible_sum(world(), 1, mine), reproducible_sum(alone(), 1, all));
  EXPECT_EQ(reproducible_sum(alone(), 1, {{{0, 0, 0}, {1e9, 0.125, -1e9}}})[0], 0.125);
}

}  // namespace
}  // namespace schwarzbench
