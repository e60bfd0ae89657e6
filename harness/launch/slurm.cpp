#include "harness/launch/slurm.hpp"

#include <unistd.h>

#include <iostream>
#include <random>
#include <set>
#include <sstream>
#include <thread>

#include "harness/launch/runner.hpp"
#include "harness/sweep/sweep.hpp"
#include "harness/text/escape.hpp"
#include "kernels/base/files.hpp"

namespace schwarzbench {
namespace {

namespace fs = std::filesystem;

std::string ask_slurm(const std::vector<std::string>& words, const fs::path& folder = {}) {
  if (!is_on_path(words[0]))
    fail("{} is not on the PATH; use a login node of the cluster, or `schwarzbench run` here", words[0]);
  const Finished finished = run_command({.words = words, .folder = folder, .time_limit = 120});
  if (!finished.succeeded())
    fail("{} failed, as {}: {}", words[0], finished.describe(),
         finished.errors.substr(0, finished.errors.find_last_not_of('\n') + 1));
  return finished.output;
}

int array_limit(const Site& site, bool may_ask) {
  if (site.max_array_size > 0) return site.max_array_size;
  int limit = 1001;  // Slurm's default
  std::istringstream lines(may_ask && is_on_path("scontrol")
                               ? run_command({.words = {"scontrol", "show", "config"}, .time_limit = 30}).output
                               : "");
  for (std::string line; std::getline(lines, line);) {
    const std::size_t digits = line.find_first_of("0123456789", line.find("max_array_tasks="));
    if (line.starts_with("MaxArraySize")) limit = std::stoi(line.substr(line.find('=') + 1));
    if (digits != std::string::npos) limit = std::min(limit, std::stoi(line.substr(digits)));
  }
  if (limit < 1)
    fail("this Slurm has job arrays turned off (MaxArraySize = 0); use the scripts in jobscripts/ with sbatch");
  return limit;
}

std::vector<const PlannedRun*> still_to_queue(const std::vector<PlannedRun>& runs, const Queue& queue,
                                              const Store& store) {
  std::vector<const PlannedRun*> wanted;
  for (const PlannedRun& run : runs) {
    if (!queue.runs.contains(run.id) && !store.is_done(run.id)) wanted.push_back(&run);
  }
  return wanted;
}

struct Batch {
  Site::Job job;
  std::vector<PlannedRun> runs;
};

std::string new_job_name() {
  return fmt::format("sb-{:08x}{:04x}", std::random_device()(), std::random_device()() & 0xFFFFU);
}

std::string own_command(const std::string& verb, const fs::path& folder) {
  return fmt::format("{} {} {}", quote_shell(own_executable().string()), verb,
                     quote_shell(fs::absolute(folder).string()));
}

std::vector<Batch> make_batches(const fs::path& folder, const std::vector<const PlannedRun*>& runs, const Site& site,
                                int limit) {
  std::vector<Batch> batches;
  std::map<std::tuple<int, int, double, double>, std::size_t> open;
  for (const PlannedRun* run : runs) {
    Site::Job job{new_job_name(), run->job.ranks, run->job.threads, run->time_limit, run->estimate.bytes, 0, ""};
    // Memory is a part of the shape, in powers of two. An adaptive run has no estimate, and gets whole nodes' worth.
    const double whole_nodes = site.memory_per_node * site.nodes_for(job);
    job.bytes =
        run->estimate.lower_bound ? whole_nodes : std::min(whole_nodes, std::exp2(std::ceil(std::log2(job.bytes))));
    const auto [at, is_new] = open.try_emplace({job.ranks, job.threads, job.seconds, job.bytes}, batches.size());
    if (is_new || batches[at->second].job.array_size == limit) {
      job.command = fmt::format("{} {} \"$SLURM_ARRAY_TASK_ID\"", own_command("task", folder), job.name);
      at->second = batches.size();
      batches.push_back({job, {}});
    }
    batches[at->second].runs.push_back(*run);
    ++batches[at->second].job.array_size;
  }
  return batches;
}

Site::Job report_job(const fs::path& folder) {
  return {new_job_name(), 1, 1, 480, 0, 0, own_command("report", folder)};
}

/// Returns the number of the job.
std::string submit_job(const Store& store, const Site& site, const Site::Job& job, const std::vector<PlannedRun>& runs,
                       const std::vector<std::string>& after) {
  const fs::path folder = store.folder() / "slurm";
  write_file(folder / (job.name + ".json"),
             to_text({{"schema", schema_version},
                      {"launch", site.launch_words(job.ranks, job.threads)},
                      {"plugins", store.manifest().plugins},
                      {"runs", runs}}),
             true);
  write_file(folder / (job.name + ".sbatch"), site.script(job), true);
  // Slurm expands % in the whole path of the output, its folder too, unless doubled.
  std::string output;
  for (const char c : folder.string()) output += c == '%' ? "%%" : std::string{c};
  std::vector<std::string> words{"sbatch", "--parsable",
                                 fmt::format("--output={}/%x{}.out", output, job.array_size > 0 ? "-%a" : "")};
  if (!after.empty()) words.push_back("--dependency=afterany:" + join(after, ":"));
  words.push_back(job.name + ".sbatch");
  std::istringstream lines(ask_slurm(words, folder));
  std::string number;
  for (std::string line; std::getline(lines, line);) {
    const std::string first = line.substr(0, line.find(';'));
    if (!first.empty() && first.find_first_not_of("0123456789") == std::string::npos) number = first;
  }
  if (number.empty()) fail("sbatch gave no job number; see what `squeue` shows before you submit again");
  return number;
}

void cancel(const std::vector<std::string>& jobs) {
  std::vector<std::string> words{"scancel"};
  words.insert(words.end(), jobs.begin(), jobs.end());
  if (!jobs.empty()) ask_slurm(words);
}

}  // namespace

Queue::Queue(const fs::path& folder) {
  if (!fs::exists(folder / "slurm")) return;
  std::istringstream lines(ask_slurm(
      {"squeue", "--noheader", "--array", "--all", fmt::format("--user={}", getuid()), "--format=%F %K %T %j"}));
  std::map<std::string, Json> batches;
  for (std::string line; std::getline(lines, line);) {
    std::string job;
    std::string index;
    std::string state;
    std::string name;
    std::istringstream(line) >> job >> index >> state >> name;
    if (!name.starts_with("sb-") || !fs::exists(folder / "slurm" / (name + ".json"))) continue;
    const bool is_new = !batches.contains(job);
    if (is_new) batches[job] = read_json(folder / "slurm" / (name + ".json"))["runs"];
    if (is_new) (batches[job].empty() ? report_jobs : array_jobs).push_back(job);
    if (state == "COMPLETING" || index.find_first_not_of("0123456789") != std::string::npos) continue;
    if (std::stoul(index) < batches[job].size()) runs[batches[job][std::stoul(index)]["id"]] = state != "PENDING";
  }
}

void submit_runs(const Store& store, const Site& site) {
  const FileLock turn(store.work_file("submit.lock"));
  turn.wait();
  // The queue first: a run that leaves it afterwards has its record by the time that is looked for.
  const Queue queue(store.folder());
  const std::vector<const PlannedRun*> wanted = still_to_queue(store.runs(), queue, store);
  std::vector<std::string> arrays = queue.array_jobs;
  if (!wanted.empty()) {
    std::cerr << store.mixing_warning();
    const std::vector<Batch> batches = make_batches(store.folder(), wanted, site, array_limit(site, true));
    if (!is_on_path("sbatch")) ask_slurm({"sbatch"});  // says so before the folder looks submitted
    make_folder(store.folder() / "slurm");
    for (const Batch& batch : batches) {
      arrays.push_back(submit_job(store, site, batch.job, batch.runs, {}));
      std::cout << fmt::format("job {}: {} runs on {} ranks x {} threads", arrays.back(), batch.job.array_size,
                               batch.job.ranks, batch.job.threads)
                << std::endl;
    }
    cancel(queue.report_jobs);
  }
  if (!wanted.empty() || (!queue.runs.empty() && queue.report_jobs.empty())) {
    std::cout << fmt::format("job {}: the report, after those\n",
                             submit_job(store, site, report_job(store.folder()), {}, arrays));
  }
  std::cout << fmt::format("{} runs: {} submitted, {} done or already queued\n", store.runs().size(), wanted.size(),
                           store.runs().size() - wanted.size());
}

void print_scripts(const fs::path& folder, const Manifest& manifest, const Site& site) {
  const std::vector<const PlannedRun*> wanted =
      still_to_queue(manifest.runs, Queue(folder), Store::without_manifest(folder));
  for (const Batch& batch : make_batches(folder, wanted, site, array_limit(site, false))) {
    std::cout << fmt::format("\n# {} runs, each started by: {}\n{}", batch.job.array_size,
                             join(site.launch_words(batch.job.ranks, batch.job.threads), " "), site.script(batch.job));
  }
  if (!wanted.empty()) std::cout << "\n# The report, after those\n" << site.script(report_job(folder));
}

void wait_for_jobs(const Store& store) {
  int failures = 0;
  for (double pause = 0.5;; pause = std::min(30.0, 1.1 * pause)) {
    try {
      const Queue queue(store.folder());
      if (queue.array_jobs.empty() && queue.report_jobs.empty()) return;
      failures = 0;
    } catch (const RunError&) {
      if (++failures == 3) throw;  // a busy controller drops a request now and then
    }
    std::this_thread::sleep_for(std::chrono::duration<double>(pause));
  }
}

void cancel_jobs(const Store& store) {
  const Queue queue(store.folder());
  cancel(queue.report_jobs);
  cancel(queue.array_jobs);
  std::cout << fmt::format("{} runs cancelled; submit again to go on\n", queue.runs.size());
}

bool print_status(const Store& store, bool every_run) {
  std::map<std::string, bool> queued;
  if (is_on_path("squeue")) {
    queued = Queue(store.folder()).runs;
  } else if (fs::exists(store.folder() / "slurm")) {
    std::cerr << "warning: squeue is not on the PATH, so queued runs show as missing\n";
  }
  std::map<std::string, int> counts;
  for (const PlannedRun& run : store.runs()) {
    const std::string id = run.id;
    const std::optional<Json> record = store.record(id);
    std::string state = !record                              ? "missing"
                        : (*record)["status"] == "converged" ? "done"
                                                             : label_of((*record)["status"]);
    if (state == "missing" || state == "failed") {
      if (queued.contains(id)) state = queued[id] ? "running" : "pending";
      if (FileLock::is_held(store.work_file(id + ".lock"))) state = "running";
    }
    ++counts[state];
    const bool bad = state == "failed" || state == "not-converged";
    if (bad || every_run) {
      std::cout << fmt::format("{:13} {} {}{}\n", state, id, run.name(),
                               bad ? ": " + record->value("message", "") : "");
    }
  }
  std::cout << fmt::format("{} runs: {} done, {} running, {} pending, {} failed, {} not converged, {} missing\n",
                           store.runs().size(), counts["done"], counts["running"], counts["pending"], counts["failed"],
                           counts["not-converged"], counts["missing"]);
  return counts["done"] == count(store.runs());
}

bool run_task(const fs::path& folder, const std::string& batch, int index) {
  const Json plan = read_json(folder / "slurm" / (batch + ".json"));
  if (index < 0 || index >= count(plan["runs"])) reject("the batch {} has no task {}", batch, index);
  Command launch{.words = plan["launch"].get<std::vector<std::string>>()};
  launch.words.push_back(own_executable().string());
  catch_stop_signals();
  const Json record =
      execute_run(Store::without_manifest(folder), plan["runs"][index].get<PlannedRun>(), plan["plugins"], launch);
  std::cout << fmt::format("{} {} {}\n", label_of(record["id"]), label_of(record["status"]),
                           label_of(record["message"]));
  return record["status"] == "converged";
}

}  // namespace schwarzbench
