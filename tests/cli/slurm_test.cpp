#include "tests/cli/program.hpp"

namespace schwarzbench {
namespace {

const std::string site = source_file("configs/sites/private.toml");

/// With scripts in place of Slurm's commands.
class MockSlurm : public Program {
 protected:
  void SetUp() override {
    sweep("axes.levels = [1, 2, 3]");
    for (const char* name : {"squeue", "scancel", "sbatch"}) mock(name, "");
    mock("scontrol", "echo 'MaxArraySize = 2'");
  }
  Finished submit() const { return cli({"submit", "sweep.toml", "--site", site, "--out", "out"}); }
};

TEST_F(MockSlurm, AFailedSbatchOrSqueueIsNeverSuccess) {
  mock("sbatch", "echo 'Invalid account' >&2; exit 1");
  EXPECT_THAT(submit(), Ends(1, "Invalid account"));
  mock("sbatch", "echo 'a banner'");
  EXPECT_THAT(submit(), Ends(1, "no job number"));
  mock("sbatch", "echo '7;cluster'");
  EXPECT_THAT(submit(), Ends(0, "job 7: 2 runs"));
  mock("squeue", "echo 'Socket timed out' >&2; exit 1");
  EXPECT_THAT(submit(), Ends(1, "Socket timed out"));
}

/// With the private Slurm of scripts/with-slurm, and never any other.
class RealSlurm : public Program {
 protected:
  void SetUp() override {
    const char* configuration = std::getenv("SLURM_CONF");
    if (configuration == nullptr || !std::string(configuration).starts_with("/tmp/slurm."))
      GTEST_SKIP() << "run under scripts/with-slurm";
  }
  Finished submit(const std::string& out, const Words& more = {}) const {
    return start({program, "submit", "sweep.toml", "--site", site, "--out", out}, more);
  }
  bool status_reaches(const std::string& text) const {
    for (int attempt = 0; attempt < 300; ++attempt, std::this_thread::sleep_for(std::chrono::milliseconds(100))) {
      if (cli({"status", "out"}).output.find(text) != std::string::npos) return true;
    }
    return false;
  }
};

TEST_F(RealSlurm, GivesTheIterationCountsOfRunInAnAwkwardFolder) {
  sweep(
      fmt::format("partition = 'metis:4'\naxes.ranks = [1, 2, 4]\naxes.levels = [1, 2, 3]\nvariant = [{{ name = {} }}, "
                  "{{ name = 'b', preconditioner = 'faulty', threads = 2 }}]\n"
                  "exclude = {{ variant = 'b', levels = [2, 3] }}",
                  to_text(awkward)));
  ASSERT_THAT(submit(awkward, {"--wait"}), Ends(0, "12 done"));
  ASSERT_EQ(cli({"run", "sweep.toml", "--out", "out"}).status, 0);
  for (const auto& [id, record] : records(awkward)) {
    EXPECT_EQ(record["iterations"], records().at(id)["iterations"]);
    EXPECT_TRUE(record["provenance"]["slurm_job"].is_string());
  }
  EXPECT_THAT(folder.read(std::string(awkward) + "/report.md"), HasSubstr("12 of 12 runs converged"));
  EXPECT_THAT(submit(awkward), Ends(0, "0 submitted"));
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder / ""))
    EXPECT_NE(entry.path().filename(), "made");
}

TEST_F(RealSlurm, QueuesNothingTwiceAndGoesOnAfterACancel) {
  sweep(
      "preconditioner = 'faulty'\nfault = 'slow'\nthreads = 8\nlevels = 1\nrepeats = 3\naxes.cells = [2, 3, 4, 5, 6]");
  ASSERT_THAT(submit("out"), Ends(0, "5 submitted"));
  EXPECT_THAT(submit("out"), Ends(0, "0 submitted"));
  ASSERT_TRUE(status_reaches("1 done, 1 running, 3 pending"));
  EXPECT_THAT(cli({"cancel", "out"}), Ends(0, "runs cancelled"));
  ASSERT_TRUE(status_reaches("0 running, 0 pending"));
  const auto before = records();
  EXPECT_THAT(submit("out", {"--wait"}), Ends(0, "5 done"));
  EXPECT_EQ(records().size(), 5U);
  for (const auto& [id, record] : before) EXPECT_EQ(records().at(id) == record, record["status"] == "converged");
}

TEST_F(RealSlurm, TheWrongMpiPluginIsAFailedRun) {
  sweep("ranks = 2");
  folder.write("site.toml", "cores-per-node = 8\nmpi = 'none'");
  EXPECT_THAT(cli({"submit", "sweep.toml", "--site", "site.toml", "--out", "out", "--wait"}), Ends(1, "1 failed"));
}

TEST_F(RealSlurm, ThePlainScriptsWork) {
  environment["SCHWARZBENCH"] = program;
  sweep("axes.ranks = [1, 2]");
  const Finished both =
      shell(fmt::format("sbatch --wait --output=solve.out --cpus-per-task=2 '{0}/solve.sbatch' --levels 2 & sbatch "
                        "--wait '{0}/sweep.sbatch' sweep.toml out && wait $!",
                        source_file("jobscripts")));
  ASSERT_EQ(both.status, 0) << both.errors;
  EXPECT_THAT(folder.read("solve.out"), HasSubstr("2 ranks x 2 threads"));
  EXPECT_THAT(folder.read("out/report.md"), HasSubstr("2 of 2 runs converged"));
}

}  // namespace
}  // namespace schwarzbench
