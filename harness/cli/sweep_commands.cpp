#include <iostream>

#include "harness/cli/commands.hpp"
#include "harness/cli/mpi_program.hpp"
#include "harness/launch/runner.hpp"
#include "harness/launch/slurm.hpp"
#include "harness/report/document.hpp"
#include "harness/store/compare.hpp"
#include "harness/sweep/sweep.hpp"

namespace schwarzbench {
namespace {

namespace fs = std::filesystem;

/// A file as named, or else one of the configs that come with the program, such as papers/bank.toml.
fs::path locate(const std::string& name) {
  std::error_code unreadable;
  if (fs::exists(name, unreadable)) return name;
  const fs::path shipped = own_executable().parent_path() / SCHWARZBENCH_BIN_TO_DATA;
  for (const fs::path& candidate : {shipped / name, shipped / "configs" / name}) {
    if (fs::exists(candidate, unreadable)) return candidate.lexically_normal();
  }
  return name;
}

Sweep read_sweep(const SweepArguments& arguments) {
  if (launcher_size() > 1)
    reject("start this command without mpirun or srun; it launches the ranks of each run itself");
  if (arguments.folder.empty() && !arguments.dry_run) reject("--out DIR is required, to hold the results");
  std::vector<fs::path> plugins(arguments.plugins.begin(), arguments.plugins.end());
  return {Config::read(locate(arguments.sweep_file)), arguments.quick, plugins};
}

}  // namespace

int run_sweep_command(const SweepArguments& arguments) {
  const Sweep sweep = read_sweep(arguments);
  if (!arguments.dry_run)
    return run_locally(Store::prepare(arguments.folder, sweep.manifest(), sweep.inputs), arguments.launcher) ? 0 : 1;
  print_plan(sweep.manifest());
  return 0;
}

int submit_command(const SweepArguments& arguments) {
  const Site site(Config::read(locate(arguments.site_file)));
  const Sweep sweep = read_sweep(arguments);
  if (arguments.dry_run) {
    print_plan(sweep.manifest());
    print_scripts(arguments.folder.empty() ? "DIR" : arguments.folder, sweep.manifest(), site);
    return 0;
  }
  if (fs::absolute(arguments.folder).string().find_first_of("\\\n") != std::string::npos) {
    reject("Slurm cannot write its logs under a path with a backslash or a line break; choose another --out");
  }
  const Store store = Store::prepare(arguments.folder, sweep.manifest(), sweep.inputs);
  submit_runs(store, site);
  if (!arguments.wait) return 0;
  wait_for_jobs(store);
  return print_status(store, false) ? 0 : 1;
}

int status_command(const std::string& folder, bool every_run) {
  print_status(Store::open(folder), every_run);
  return 0;
}

int cancel_command(const std::string& folder) {
  cancel_jobs(Store::open(folder));
  return 0;
}

int task_command(const std::string& folder, const std::string& batch, int index) {
  return run_task(folder, batch, index) ? 0 : 1;
}

int report_command(const std::string& folder, bool check, bool quiet) {
  bool clean = true;
  for (const fs::path& results : result_folders(folder)) {
    const Document document = write_report(results);
    for (const Table& table : document.tables) {
      if (!quiet) std::cout << plain_text(table) << "\n";
    }
    for (const std::string& warning : document.warnings) std::cerr << "note: " << warning << "\n";
    for (const std::string& problem : document.problems) std::cout << "unexpected: " << problem << "\n";
    if (!quiet)
      std::cout
          << "A cell shows: measured (published) [reference] {recorded}. The report has the tolerances and notes.\n";
    std::cout << fmt::format("{}: {}\n", (results / "report.html").string(),
                             document.paragraphs.empty() ? "written" : document.paragraphs.back());
    clean = clean && document.problems.empty();
  }
  return clean || !check ? 0 : 1;
}

int compare_command(const std::string& before, const std::string& after, double threshold) {
  return compare_results(Store::open(before), Store::open(after), threshold, std::cout) ? 0 : 1;
}

}  // namespace schwarzbench
