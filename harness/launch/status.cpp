#include "harness/launch/slurm.hpp"

#include <iostream>
#include <set>

#include "harness/launch/queue.hpp"
#include "harness/launch/run_log.hpp"
#include "kernels/base/types.hpp"

namespace schwarzbench {
namespace {

/// For each run, the output of its latest Slurm task that has started.
std::map<RunId, fs::path> task_outputs(const fs::path& folder) {
  std::map<RunId, fs::path> outputs;
  std::error_code none;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "slurm", none)) {
    if (entry.path().extension() != ".json" || !entry.path().filename().string().starts_with("sb-")) continue;
    const Json runs = read_json(entry.path())["runs"];
    for (std::size_t index = 0; index < runs.size(); ++index) {
      const fs::path output = folder / "slurm" / fmt::format("{}-{}.out", entry.path().stem().string(), index);
      if (!fs::exists(output)) continue;
      fs::path& latest = outputs[runs[index]["id"]];
      if (latest.empty() || fs::last_write_time(output, none) > fs::last_write_time(latest, none)) latest = output;
    }
  }
  return outputs;
}

struct State {
  std::string word;
  std::string detail{};
};

State state_of(const Store& store, const RunId& id, const Queue::Task* task, const std::string& setup,
               const fs::path& output) {
  const std::optional<Json> record = store.record(id);
  if (record && (*record)["status"] == "converged") return {"done"};
  if (record && (*record)["status"] != "failed") return {label_of((*record)["status"]), record->value("message", "")};
  if (FileLock::is_held(store.work_file(id + ".lock")) || (task != nullptr && task->running)) return {"running"};
  if (task != nullptr) return {"pending", task->reason};
  if (record) return {"failed", record->value("message", "") + (setup.empty() ? "" : "; before that, " + setup)};
  if (!setup.empty()) return {"failed", setup};
  const std::string last = output.empty() ? "" : last_line(output);
  return {"missing", last.empty() ? "" : "its job ended with: " + last};
}

}  // namespace

bool print_status(const Store& store, bool every_run) {
  std::map<RunId, Queue::Task> queued;
  if (is_on_path("squeue")) {
    queued = Queue(store.folder()).runs;
  } else if (fs::exists(store.folder() / "slurm")) {
    std::cerr << "warning: squeue is not on the PATH, so queued runs show as missing\n";
  }
  std::map<RunId, fs::path> outputs = task_outputs(store.folder());
  std::map<std::string, int> counts;
  std::map<std::string, int> reasons;
  std::set<std::string> survived;
  for (const PlannedRun& run : store.runs()) {
    const std::string setup = outputs[run.id].empty() ? "" : setup_failure(outputs[run.id]);
    const auto [word, detail] =
        state_of(store, run.id, queued.contains(run.id) ? &queued[run.id] : nullptr, setup, outputs[run.id]);
    ++counts[word];
    if (word == "pending" && !detail.empty()) ++reasons[detail];
    if (word == "done" && !setup.empty()) survived.insert(setup);
    if (every_run || word == "failed" || (word != "pending" && !detail.empty()))
      std::cout << fmt::format("{:13} {} {}{}\n", word, run.id, run.name(), detail.empty() ? "" : ": " + detail);
  }
  for (const auto& [reason, runs] : reasons)
    std::cout << fmt::format("{} pending for Slurm's reason: {}\n", runs, reason);
  for (const std::string& setup : survived) std::cout << fmt::format("warning: runs are done although {}\n", setup);
  std::cout << fmt::format("{} runs: {} done, {} running, {} pending, {} failed, {} not converged, {} missing\n",
                           store.runs().size(), counts["done"], counts["running"], counts["pending"], counts["failed"],
                           counts["not-converged"], counts["missing"]);
  return counts["done"] == count(store.runs());
}

}  // namespace schwarzbench
