#include "harness/launch/runner.hpp"

#include <unistd.h>

#include <csignal>
#include <fstream>
#include <iostream>
#include <random>

#include "harness/launch/local_launch.hpp"
#include "harness/record/provenance.hpp"
#include "harness/run/run_case.hpp"
#include "harness/sweep/sweep.hpp"
#include "kernels/base/files.hpp"

namespace schwarzbench {
namespace {

std::string log_tail(const std::filesystem::path& log) {
  std::ifstream file(log, std::ios::binary | std::ios::ate);
  file.seekg(std::max<std::streamoff>(0, file.tellg() - std::streamoff{4000}));
  return {std::istreambuf_iterator<char>(file), {}};
}

/// The program's own message if the log has one.
std::string cause_of(const Finished& finished, const std::string& log) {
  if (stop_signal() != 0) return "it was cancelled, or reached the time limit of its job";
  const std::string mark = "schwarzbench: ";
  const std::size_t at = log.find(mark);
  if (at == std::string::npos || finished.timed_out) return finished.describe();
  return log.substr(at + mark.size(), log.find('\n', at) - at - mark.size());
}

std::string outcome_of(const Json& record) {
  if (record["status"] != "converged")
    return fmt::format("{}: {}", label_of(record["status"]), label_of(record["message"]));
  return fmt::format("{} iterations, {:.3g} s", record["iterations"].get<int>(),
                     record["seconds"]["total"].get<double>());
}

}  // namespace

Json execute_run(const Store& store, const PlannedRun& run, const std::vector<std::string>& plugins, Command launch) {
  const std::string id = run.id;
  const FileLock lock(store.work_file(id + ".lock"));
  lock.wait();
  if (const std::optional<Json> earlier = store.record(id); earlier && (*earlier)["status"] != "failed")
    return *earlier;

  const std::string attempt = fmt::format("{}.{:08x}", id, std::random_device()());
  const std::filesystem::path job_file = store.work_file(attempt + ".job");
  const std::filesystem::path result_file = store.work_file(attempt + ".result");
  write_file(job_file, to_text({{"schema", schema_version}, {"job", run.job}, {"plugins", plugins}}));
  // Relative names, because launchers differ in what they do with spaces and quotes in arguments.
  launch.words.insert(launch.words.end(),
                      {"worker", "work/" + job_file.filename().string(), "work/" + result_file.filename().string()});
  launch.folder = store.folder();
  launch.log = store.log_file(id);
  launch.time_limit = run.time_limit;
  const Finished finished = run_command(launch);

  Json record;
  if (std::filesystem::exists(result_file)) {
    record = read_json(result_file);
  } else {
    const std::string log = log_tail(launch.log);
    record = failed_record(run.job.inputs, cause_of(finished, log), build_and_machine());
    record["provenance"].update({{"ranks", run.job.ranks}, {"threads", run.job.threads}});
    record["log"] = log;
  }
  record["id"] = id;
  const bool interrupted = stop_signal() == SIGINT && record["status"] == "failed";
  if (!interrupted && !store.is_done(id)) store.save(id, record);
  std::error_code ignored;
  for (const auto& file : {job_file, result_file}) std::filesystem::remove(file, ignored);
  if (std::filesystem::file_size(launch.log, ignored) == 0) std::filesystem::remove(launch.log, ignored);
  return record;
}

bool run_locally(const Store& store, const std::string& launcher) {
  // Two at once would spoil each other's times.
  const FileLock turn(store.work_file("run.lock"));
  if (!turn.try_lock()) {
    std::cerr << "Another run is working in this folder; waiting for it.\n";
    turn.wait();
  }
  catch_stop_signals();
  std::vector<const PlannedRun*> wanted;
  int unconverged = 0;
  for (const PlannedRun& run : store.runs()) {
    const std::optional<Json> record = store.record(run.id);
    if (!record || (*record)["status"] == "failed") wanted.push_back(&run);
    unconverged += record && (*record)["status"] == "not-converged" ? 1 : 0;
  }
  if (!wanted.empty()) std::cerr << store.mixing_warning();
  const bool terminal = isatty(STDOUT_FILENO) != 0;
  int failed = 0;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const PlannedRun& run = *wanted[i];
    const std::string line = fmt::format("[{}/{}] {}", i + 1, wanted.size(), run.name());
    if (terminal) std::cout << "\r\033[K" << line.substr(0, 78) << std::flush;
    const Json record =
        execute_run(store, run, store.manifest().plugins, local_launch(run.job.ranks, run.job.threads, launcher));
    if (terminal) std::cout << "\r\033[K";
    if (stop_signal() != 0) fail("stopped after {} of {} runs; the same command goes on from here", i, wanted.size());
    failed += record["status"] == "failed" ? 1 : 0;
    unconverged += record["status"] == "not-converged" ? 1 : 0;
    if (!terminal || record["status"] != "converged") std::cout << line << ": " << outcome_of(record) << std::endl;
  }
  std::cout << fmt::format("{} runs: {} done now, {} already there, {} not converged, {} failed\n", store.runs().size(),
                           count(wanted) - failed, store.runs().size() - wanted.size(), unconverged, failed);
  return failed + unconverged == 0;
}

void print_plan(const Manifest& manifest) {
  std::cout << fmt::format("{:16}  {:>7}  {:>11}  {:>11}  {:>10}  {}\n", "record", "shape", "elements", "unknowns",
                           "memory", "run");
  for (const PlannedRun& run : manifest.runs) {
    const SizeEstimate& size = run.estimate;
    const char* mark = size.lower_bound ? ">" : "";
    std::cout << fmt::format("{}  {:>7}  {:>11}  {:>11}  {:>10}  {}\n", run.id,
                             fmt::format("{}x{}", run.job.ranks, run.job.threads),
                             fmt::format("{}{:.0f}", mark, size.elements),
                             fmt::format("{}{:.2g}", size.lower_bound ? mark : "~", size.unknowns),
                             mark + format_bytes(size.bytes), run.name());
  }
  std::cout << fmt::format("{} runs. The shape is ranks x threads; memory is an estimate for all ranks.\n",
                           manifest.runs.size());
}

}  // namespace schwarzbench
