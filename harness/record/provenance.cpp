#include "harness/record/provenance.hpp"

#include <sched.h>

#include <ctime>
#include <fstream>
#include <set>

#include "harness/config/built_in.hpp"
#include "kernels/base/errors.hpp"
#include "kernels/linalg/cholesky.hpp"
#include "kernels/linalg/dense.hpp"
#include "kernels/linalg/simd.hpp"
#include "kernels/mesh/partition.hpp"
#include "solvers/api/preconditioner.hpp"

namespace schwarzbench {
namespace {

std::string environment(const char* name) { return std::getenv(name) != nullptr ? std::getenv(name) : ""; }

std::string processor_name() {
  std::ifstream lines("/proc/cpuinfo");
  std::map<std::string, std::string> fields;
  for (std::string line; std::getline(lines, line) && !line.empty();) {
    const std::size_t colon = line.find(": ");
    if (colon != std::string::npos) fields[line.substr(0, line.find('\t'))] = line.substr(colon + 2);
  }
  if (!fields.contains("model name")) return "unknown";
  return fmt::format("{} (family {}, model {})", fields["model name"], fields["cpu family"], fields["model"]);
}

/// The cores of all the threads: OpenMP may have bound the first one to a single core.
std::set<int> cores_of_threads(int threads) {
  std::vector<cpu_set_t> masks(threads);
  parallel_for(threads, [&](Index t) { sched_getaffinity(0, sizeof(cpu_set_t), &masks[t]); });
  std::set<int> cores;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (std::any_of(masks.begin(), masks.end(), [&](const cpu_set_t& mask) { return CPU_ISSET(core, &mask); }))
      cores.insert(core);
  }
  return cores;
}

/// Collective: the cores that the ranks of this node have between them.
int cores_on_node(const Communicator& comm, const std::set<int>& mine) {
  std::vector<unsigned char> used(CPU_SETSIZE);
  for (const int core : mine) used[core] = 1;
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(comm.handle(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Allreduce(MPI_IN_PLACE, used.data(), count(used), MPI_UNSIGNED_CHAR, MPI_MAX, node);
  MPI_Comm_free(&node);
  return static_cast<int>(std::count(used.begin(), used.end(), 1));
}

Json libraries() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  std::string mpi = text.data();
  std::replace(mpi.begin(), mpi.end(), '\t', ' ');
  Json versions{{"mpi", mpi.substr(0, mpi.find_first_of(",\n"))},
                {"cholmod", cholmod_version_text()},
                {"metis", metis_version_text()},
                {"blas", blas_description()}};
  for (const auto& [name, plugin] : plugins()) {
    if (!plugin.library.empty()) versions[name] = plugin.library;
  }
  return versions;
}

}  // namespace

Json build_and_machine() {
  const BuildInfo& build = build_info();
  return {{"version", build.version}, {"commit", build.commit},  {"compiler", build.compiler},
          {"flags", build.flags},     {"cpu", processor_name()}, {"simd", instruction_set_name()}};
}

std::string origin_of(const Json& provenance) {
  const auto field = [&](const char* key) { return provenance.value(key, "unknown"); };
  return fmt::format("SchwarzBench {} at commit {}, {} with {}, on {} with {}", field("version"), field("commit"),
                     field("compiler"), field("flags"), field("cpu"), field("simd"));
}

Json provenance(const Communicator& comm) {
  Json record = build_and_machine();
  const std::set<int> cores = cores_of_threads(thread_count());
  const int node_cores = cores_on_node(comm, cores);
  std::array<char, 32> date{};
  std::tm now{};
  const std::time_t seconds = std::time(nullptr);
  std::strftime(date.data(), date.size(), "%FT%TZ", gmtime_r(&seconds, &now));
  std::array<double, 1> nodes{1.0 / comm.ranks_on_node()};
  comm.sum(nodes);
  record.update({{"libraries", libraries()},
                 {"date", date.data()},
                 {"nodes", std::lround(nodes[0])},
                 {"ranks", comm.size()},
                 {"threads", thread_count()},
                 {"binding",
                  {{"cores_of_first_rank", cores},
                   {"cores_on_first_node", node_cores},
                   {"omp_proc_bind", environment("OMP_PROC_BIND")},
                   {"omp_places", environment("OMP_PLACES")}}},
                 {"oversubscribed",
                  comm.any(thread_count() > count(cores) || comm.ranks_on_node() * thread_count() > node_cores)},
                 {"slurm_job", environment("SLURM_JOB_ID").empty() ? Json() : Json(environment("SLURM_JOB_ID"))}});
  return record;
}

int allowed_cores() { return count(cores_of_threads(1)); }

int default_threads(const Communicator& comm) {
  const std::set<int> cores = cores_of_threads(thread_count());
  const int share = std::max(1, std::min(count(cores), cores_on_node(comm, cores) / comm.ranks_on_node()));
  return static_cast<int>(comm.min(environment("OMP_NUM_THREADS").empty() ? share : thread_count()));
}

}  // namespace schwarzbench
