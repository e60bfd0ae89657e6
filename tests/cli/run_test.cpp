#include "kernels/base/files.hpp"
#include "tests/cli/program.hpp"

namespace schwarzbench {
namespace {

using Sweeps = Program;
const Words run{"run", "sweep.toml", "--out", "out"};

TEST_F(Sweeps, ADryRunWritesNothingAndASecondRunDoesNothing) {
  sweep("axes.levels = [1, 2]\naxes.ranks = [1, 2]");
  EXPECT_THAT(cli({"run", "sweep.toml", "--out", "out", "--dry-run"}), Ends(0, "4 runs"));
  EXPECT_FALSE(std::filesystem::exists(folder / "out"));
  EXPECT_THAT(cli(run), Ends(0, "4 done now"));
  const auto first = records();
  EXPECT_THAT(cli(run), Ends(0, "0 done now, 4 already there"));
  sweep("levels = 3");
  EXPECT_THAT(cli(run), Ends(0, "1 done now"));
  for (const auto& [id, record] : first) EXPECT_EQ(records().at(id), record);
}

TEST_F(Sweeps, CrashesTimeOutsAndKillsAreRecordedAndTheSweepGoesOn) {
  sweep(
      "preconditioner = 'faulty'\nvariant = [{ name = 'c', fault = 'crash' }, { name = 'k', fault = 'killed' }, { name "
      "= 'h', fault = 'hang', time-limit = 1, ranks = 2 }, { name = 'n' }]");
  const Finished first = cli(run);
  for (const char* part : {"1 done now, 0 already there, 0 not converged, 3 failed", "out of memory", "time limit"})
    EXPECT_THAT(first, Ends(1, part));
  for (const auto& [id, record] : records()) EXPECT_EQ(record.contains("log"), record["status"] == "failed");
  EXPECT_THAT(cli({"status", "out"}), Ends(0, "1 done, 0 running, 0 pending, 3 failed"));
  EXPECT_THAT(cli({"report", "out"}), Ends(0, "MISSING"));
  EXPECT_EQ(cli({"report", "out", "--check"}).status, 1);
}

TEST_F(Sweeps, SurviveBeingKilledAtAnyPointAndRunTwiceAtOnce) {
  sweep("axes.levels = [1, 2, 3, 4]\naxes.cells = [2, 3, 4, 5, 6]");
  shell("for delay in 0.01 0.06 0.11 0.17 0.23 0.3; do timeout -s KILL $delay $0 run sweep.toml --out out; done");
  const auto before = std::filesystem::exists(folder / "out/sweep.json") ? records() : std::map<std::string, Json>();
  const Finished both = shell("$0 run sweep.toml --out out & $0 run sweep.toml --out out && wait $!");
  EXPECT_EQ(both.status, 0) << both.errors;
  EXPECT_EQ(occurrences(both.output, " iterations, ") + before.size(), 20U);
  EXPECT_EQ(records().size(), 20U);
  for (const auto& [id, record] : before) EXPECT_EQ(records().at(id), record);
}

TEST_F(Sweeps, ADamagedRecordIsDoneAgainAndANewerOneIsLeftAlone) {
  sweep("");
  cli(run);
  const std::string file = "out/records/" + records().begin()->first + ".json";
  folder.write(file, folder.read(file).substr(0, 100));
  EXPECT_THAT(cli(run), Ends(0, "1 done now"));
  folder.write(file, R"({"schema": 99})");
  EXPECT_THAT(cli(run), Ends(2, "later release"));
}

TEST_F(Sweeps, AFolderThatCannotBeWrittenIsAClearError) {
  sweep("");
  folder.write("file", "");
  EXPECT_THAT(cli({"run", "sweep.toml", "--out", "file/out"}), Ends(1, "cannot create the folder"));
  EXPECT_THAT(shell("(ulimit -f 1; $0 run sweep.toml --out out) 2>&1 | cat; exit ${PIPESTATUS[0]}"),
              Ends(1, "cannot write out/sweep.json"));
  EXPECT_FALSE(std::filesystem::exists(folder / "out/sweep.json"));
}

TEST_F(Sweeps, AWrongWorldSizeIsAFailedRun) {
  sweep("ranks = 2");
  mock("lazy", "shift 2; exec \"$@\"");
  EXPECT_THAT(cli({"run", "sweep.toml", "--out", "out", "--launcher", "lazy"}), Ends(1, "gave MPI a world of 1"));
}

TEST_F(Sweeps, OtherBuildsAreNotMixedSilentlyAndCompareSeesChanges) {
  sweep("axes.levels = [1, 2]\nrepeats = 3");
  cli(run);
  std::filesystem::copy(folder / "out", folder / "later", std::filesystem::copy_options::recursive);
  EXPECT_THAT(cli({"compare", "out", "later"}), Ends(0, "2 runs compared, 0 changes"));
  const auto edit = [&](const char* out, const Json& patch) {
    auto [id, record] = *records().begin();
    record.merge_patch(patch);
    Store::open(folder / out).save(id, record);
  };
  const auto times = [](double a, double b, double c) {
    return Json{{"seconds", {{"total", b}}}, {"samples", {{"total", {a, b, c}}}}};
  };
  edit("out", times(1, 1.1, 1.6));
  edit("later", times(1.4, 1.5, 1.7));
  EXPECT_EQ(cli({"compare", "out", "later"}).status, 0);
  edit("later", times(2.1, 2.2, 2.3));
  EXPECT_THAT(cli({"compare", "out", "later"}), Ends(1, "2.00 times slower"));
  EXPECT_THAT(cli({"compare", "later", "out"}), Ends(0, "2.00 times faster"));
  edit("later", {{"iterations", 77}, {"provenance", {{"commit", "elsewhere"}}}});
  EXPECT_THAT(cli({"compare", "out", "later"}), Ends(1, "-> 77"));
  EXPECT_THAT(cli({"report", "later"}), Ends(0, "2 different builds or machines"));
  sweep("axes.levels = [1, 2, 3]\nrepeats = 3");
  EXPECT_THAT(cli({"run", "sweep.toml", "--out", "later"}), Ends(0, "records from another build or machine"));
}

TEST_F(Sweeps, AwkwardTextStaysTextInEveryReport) {
  const std::string name = to_text(std::string(awkward) + "\\input{x} λ 漢");
  folder.write("sweep.toml", fmt::format("title = {0}\ndescription = {0}\n[[study]]\nname = {0}\nscaling = "
                                         "'strong'\nproblem = 'square-grid'\npreconditioner = 'weak-overlap'\n"
                                         "spectrum = true\npicture = true\nlevels = 1\naxes.threads = [1, 2]\nvariant "
                                         "= [{{ name = {0} }}, {{ name = '=1+1', cells = 3 }}]",
                                         name));
  ASSERT_EQ(cli({"run", "sweep.toml", "--out", awkward}).status, 0);
  const Finished report = cli({"report", awkward, "--check"});
  ASSERT_EQ(report.status, 0) << report.errors;
  EXPECT_THAT(report.errors, Not(HasSubstr("could not draw")));
  const std::string out = std::string(awkward) + "/";
  EXPECT_THAT(folder.read(out + "report.html"),
              AllOf(HasSubstr("&lt;i&gt;"), Not(HasSubstr("<i>")), Not(HasSubstr("src=\"plots"))));
  EXPECT_THAT(folder.read(out + "report.md"), Not(HasSubstr("<i>")));
  if (is_on_path("pdflatex")) {
    EXPECT_THAT(run_command({.words = {"pdflatex", "-halt-on-error", "report.tex"}, .folder = folder / awkward}),
                Ends(0, "Output written"));
  }
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder / "")) {
    EXPECT_NE(entry.path().filename(), "made");
    if (entry.path().extension() == ".svg" && entry.path().stem().string().ends_with("phases")) {
      EXPECT_THAT(read_file(entry.path(), 10), HasSubstr("$(touch made) `touch made` _%j%s&lt;i"));
    }
  }
}

TEST_F(Sweeps, TablesStillComeWithoutGnuplot) {
  sweep("axes.levels = [1, 2]");
  cli(run);
  environment["PATH"] = "/nonexistent";
  EXPECT_THAT(cli({"report", "out", "--check"}), Ends(0, "gnuplot is not installed"));
  EXPECT_THAT(folder.read("out/report.md"), HasSubstr("| Iterations"));
  EXPECT_THAT(folder.read("out/plots/main-levels.gp"), HasSubstr("plot data"));
}

TEST_F(Sweeps, TheFolderOfTheFirstFormatStillOpens) {
  std::filesystem::copy(source_file("tests/fixtures/format-1"), folder / "old",
                        std::filesystem::copy_options::recursive);
  EXPECT_THAT(cli({"report", "old/results", "--check"}), Ends(0, "4 of 4 runs converged"));
  EXPECT_THAT(cli({"run", "old/sweep.toml", "--out", "old/results"}), Ends(0, "0 done now, 4 already there"));
}

}  // namespace
}  // namespace schwarzbench
