#include <benchmark/benchmark.h>

#include <CLI/CLI.hpp>
#include <sstream>

#include "harness/cli/mpi_program.hpp"
#include "harness/micro/benchmarks.hpp"
#include "harness/record/provenance.hpp"
#include "harness/system/cores.hpp"
#include "kernels/base/errors.hpp"
#include "kernels/base/files.hpp"
#include "kernels/base/threads.hpp"

namespace schwarzbench {
namespace {

/// Shows the runs on the first rank, and keeps Google Benchmark's JSON of them.
class Reporter final : public benchmark::ConsoleReporter {
 public:
  explicit Reporter(bool shown) : ConsoleReporter(OO_Tabular) {
    json_.SetOutputStream(&text_);
    if (shown) return;
    SetOutputStream(&hidden_);
    SetErrorStream(&hidden_);
  }
  bool ReportContext(const Context& context) override {
    return json_.ReportContext(context) && ConsoleReporter::ReportContext(context);
  }
  void ReportRuns(const std::vector<Run>& runs) override {
    json_.ReportRuns(runs);
    ConsoleReporter::ReportRuns(runs);
  }
  void Finalize() override { json_.Finalize(); }
  Json runs() const { return Json::parse(text_.str())["benchmarks"]; }

 private:
  std::ostringstream text_;
  std::ostringstream hidden_;
  benchmark::JSONReporter json_;
};

int run(const Communicator& comm, int argc, char** argv) {
  CLI::App app("Kernel rates beside a STREAM triad. `schwarzbench report DIR` draws the roofline.",
               "schwarzbench-micro");
  std::string folder;
  int threads = default_threads(comm);
  bool quick = false;
  app.add_option("--out", folder, "Write DIR/micro.json")->type_name("DIR");
  app.add_option("--threads", threads, "Threads a rank")->check(CLI::Range(1, 4096));
  app.add_flag("--quick", quick, "Small sizes, which stay in cache");
  app.allow_extras()->footer(
      "Google Benchmark's own flags work too.\nExamples:\n  schwarzbench-micro --out kernels "
      "--benchmark_repetitions=3");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) reject("{}; see --help", error.what());
    return comm.rank() == 0 ? app.exit(error) : 0;
  }
  for (const std::string& extra : app.remaining()) {
    if (!extra.starts_with("--benchmark_")) reject("unknown argument '{}'; see --help", extra);
  }
  comm.together([&] { make_folder(folder); });
  benchmark::Initialize(&argc, argv);
  set_thread_count(threads);
  register_benchmarks(comm, quick ? 3 : 0);
  Reporter reporter(comm.rank() == 0);
  if (benchmark::RunSpecifiedBenchmarks(&reporter) == 0) reject("no benchmark matches the filter");
  const Json context{{"threads", fmt::format("{} ranks × {}", comm.size(), threads)},
                     {"origin", origin_of(build_and_machine())}};
  comm.together([&] {
    if (comm.rank() > 0 || folder.empty()) return;
    write_file(fs::path(folder) / "micro.json",
               to_text({{"schema", schema_version}, {"context", context}, {"benchmarks", reporter.runs()}}, 1));
  });
  return 0;
}

}  // namespace
}  // namespace schwarzbench

int main(int argc, char** argv) {
  return schwarzbench::run_with_mpi(
      [&](const schwarzbench::Communicator& comm) { return schwarzbench::run(comm, argc, argv); });
}
