#include "harness/system/cores.hpp"

#include <omp.h>
#include <unistd.h>
#include <algorithm>
#include <fstream>
#include <limits>
#include <memory>

#include "harness/system/process.hpp"
#include "kernels/base/errors.hpp"

namespace schwarzbench {
namespace {

std::vector<int> members(const cpu_set_t& mask) {
  std::vector<int> cores;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &mask)) cores.push_back(core);
  }
  return cores;
}

/// Collective: the ranks under one kernel. Nodes that are containers of one machine share its cores.
std::unique_ptr<Communicator> ranks_of_machine(const Communicator& comm) {
  std::string name;
  std::ifstream("/proc/sys/kernel/random/boot_id") >> name;
  if (std::array<char, 256> host{}; name.empty() && gethostname(host.data(), host.size() - 1) == 0) name = host.data();
  // A colour has only 31 bits, too few to tell thousands of machines apart.
  const std::size_t hash = std::hash<std::string>()(name);
  return comm.split(static_cast<int>(hash >> 33U))->split(static_cast<int>(hash & 0x7fffffffU));
}

/// The cores' worth of time that this process's cgroup may use.
double core_quota() {
  double least = std::numeric_limits<double>::max();
  for (const std::filesystem::path& group : own_cgroups("0::/")) {
    std::ifstream file("/sys/fs/cgroup" / group / "cpu.max");
    if (double quota = 0, period = 0; file >> quota >> period) least = std::min(least, quota / period);
  }
  return least;
}

/// Over this process's threads: the seconds spent ready but not running. Zero where the kernel does not count them.
double run_queue_seconds() {
  double total = 0;
  std::error_code none;
  for (const auto& thread : std::filesystem::directory_iterator("/proc/self/task", none)) {
    if (double running = 0, waiting = 0; std::ifstream(thread.path() / "schedstat") >> running >> waiting)
      total += 1e-9 * waiting;
  }
  return total;
}

/// Collective: the text of the lowest rank that has one.
std::string first_text(const Communicator& comm, std::string text) {
  const auto speaker = static_cast<int>(comm.min(text.empty() ? comm.size() : comm.rank()));
  if (speaker < comm.size()) comm.broadcast(text, speaker);
  return text;
}

}  // namespace

cpu_set_t process_cores() {
  cpu_set_t mask{};
  sched_getaffinity(0, sizeof mask, &mask);
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> cores(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, cores.data());
    for (const int core : cores) CPU_SET(core, &mask);
  }
  return mask;
}

int allowed_cores() { return count(members(process_cores())); }

Placement::Placement(const Communicator& comm, const Topology& topology) {
  const int threads = thread_count();
  std::vector<cpu_set_t> masks(threads);
  parallel_for(threads, [&](Index t) {
    sched_getaffinity(0, sizeof(cpu_set_t), &masks[t]);
    if (t == 0) team = omp_get_num_threads();
  });
  // Each thread loads the cores that it may use evenly.
  std::vector<double> load(CPU_SETSIZE);
  for (const cpu_set_t& mask : masks) {
    for (const int core : members(mask)) {
      cores.insert(core);
      load[core] += 1.0 / CPU_COUNT(&mask);
    }
  }
  const std::unique_ptr<Communicator> machine = ranks_of_machine(comm);
  machine->sum(load);
  cores_on_machine =
      static_cast<int>(std::ranges::count_if(load, [](double threads_on_it) { return threads_on_it > 0; }));
  std::vector<double> load_of_core(CPU_SETSIZE);
  for (int processor = 0; processor < CPU_SETSIZE; ++processor) {
    if (load[processor] > 0) load_of_core[topology.core_of(processor)] += load[processor];
  }
  nodes_share_a_machine = comm.any(machine->size() > comm.ranks_on_node());
  const int wanted = machine->size() * threads;
  if (team < threads) {
    shortage = fmt::format("OpenMP gives {} of the {} threads; see OMP_THREAD_LIMIT and OMP_DYNAMIC", team, threads);
  } else if (*std::ranges::max_element(load) > 1.001) {
    shortage = wanted > cores_on_machine
                   ? fmt::format("{} threads of one machine may use {} of its cores", wanted, cores_on_machine)
                   : "several threads are bound to the same cores";
  } else if (*std::ranges::max_element(load_of_core) > 1.001) {
    shortage = fmt::format("threads share cores as hyperthreads: {} of one machine run on {} of its cores", wanted,
                           CPU_SETSIZE - std::ranges::count(load_of_core, 0));
  } else if (core_quota() < 0.999 * (core_quota() < cores_on_machine ? wanted : threads)) {
    shortage = fmt::format("a cgroup limits {} threads to the time of {:.3g} cores", wanted, core_quota());
  }
  shortage = first_text(comm, shortage);

  MPI_Comm shared = MPI_COMM_NULL;
  MPI_Comm_split_type(comm.handle(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &shared);
  int rank_on_node = 0;
  MPI_Comm_rank(shared, &rank_on_node);
  MPI_Comm_free(&shared);
  ranks_of_nodes = comm.gather(std::vector<int>(rank_on_node == 0 ? 1 : 0, comm.ranks_on_node()), false);
}

void spread_bound_threads(const Communicator& comm) {
  if (!comm.any(omp_get_num_places() > 0)) return;
  const std::unique_ptr<Communicator> machine = ranks_of_machine(comm);
  const std::vector<int> cores = Topology().cores_first(members(process_cores()));
  const std::vector<int> all = machine->gather(cores);
  bool alike = all.size() == cores.size() * machine->size();
  for (std::size_t i = 0; alike && i < all.size(); ++i) alike = all[i] == cores[i % cores.size()];
  if (!alike || machine->size() == 1) return;
  const int threads = thread_count();
  parallel_for(threads, [&](Index t) {
    cpu_set_t own{};
    CPU_SET(cores[(machine->rank() * threads + t) % count(cores)], &own);
    sched_setaffinity(0, sizeof own, &own);
  });
}

int default_threads(const Communicator& comm) {
  std::vector<double> usable(CPU_SETSIZE);
  const Topology topology;
  const std::vector<int> own = members(process_cores());
  for (const int processor : own) usable[topology.core_of(processor)] = 1;
  const std::unique_ptr<Communicator> machine = ranks_of_machine(comm);
  machine->sum(usable);
  const auto on_machine = static_cast<int>(CPU_SETSIZE - std::ranges::count(usable, 0));
  const int share = std::max(1, std::min(topology.count_cores(own), on_machine / machine->size()));
  return static_cast<int>(comm.min(environment("OMP_NUM_THREADS").empty() ? share : thread_count()));
}

CoreWait::CoreWait() : started_(wall_seconds()), waited_before_(run_queue_seconds()) {}

std::string CoreWait::shortage(const Communicator& comm) const {
  const double waited = (run_queue_seconds() - waited_before_) / thread_count();
  const double share = waited / (wall_seconds() - started_);
  // A short wait is the noise of any machine.
  return first_text(comm,
                    waited > 0.25 && share > 0.3
                        ? fmt::format("threads waited {:.0f}% of the time for a core that other work held", 100 * share)
                        : "");
}

}  // namespace schwarzbench
