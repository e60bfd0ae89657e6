#include "harness/record/provenance.hpp"

#include <algorithm>
#include <ctime>
#include <fstream>

#include "harness/config/built_in.hpp"
#include "harness/system/cores.hpp"
#include "harness/system/process.hpp"
#include "kernels/base/errors.hpp"
#include "kernels/linalg/cholesky.hpp"
#include "kernels/linalg/dense.hpp"
#include "kernels/linalg/simd.hpp"
#include "kernels/mesh/partition.hpp"
#include "solvers/api/preconditioner.hpp"

namespace schwarzbench {
namespace {

Json libraries() {
  Json versions{{"mpi", mpi_library()},
                {"cholmod", cholmod_version_text()},
                {"metis", metis_version_text()},
                {"blas", blas_description()}};
  for (const auto& [name, plugin] : plugins()) {
    if (!plugin.library.empty()) versions[name] = plugin.library;
  }
  return versions;
}

}  // namespace

std::string mpi_library() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  std::string name = text.data();
  std::replace(name.begin(), name.end(), '\t', ' ');
  return name.substr(0, name.find_first_of(",\n"));
}

Json build_and_machine() {
  std::ifstream cpuinfo("/proc/cpuinfo");
  const BuildInfo& build = build_info();
  return {{"version", build.version}, {"commit", build.commit},         {"compiler", build.compiler},
          {"flags", build.flags},     {"cpu", processor_name(cpuinfo)}, {"simd", instruction_set_name()}};
}

std::string origin_of(const Json& provenance) {
  const auto field = [&](const char* key) { return provenance.value(key, "unknown"); };
  return fmt::format("SchwarzBench {} at commit {}, {} with {}, on {} with {}", field("version"), field("commit"),
                     field("compiler"), field("flags"), field("cpu"), field("simd"));
}

Json provenance(const Communicator& comm) {
  Json record = build_and_machine();
  const Placement placement(comm);
  std::array<char, 32> date{};
  std::tm now{};
  const std::time_t seconds = std::time(nullptr);
  std::strftime(date.data(), date.size(), "%FT%TZ", gmtime_r(&seconds, &now));

  record.update({{"libraries", libraries()},
                 {"date", date.data()},
                 {"nodes", placement.ranks_of_nodes.size()},
                 {"ranks_per_node", placement.ranks_of_nodes},
                 {"ranks", comm.size()},
                 {"threads", thread_count()},
                 {"binding",
                  {{"cores_of_first_rank", placement.cores},
                   {"cores_on_first_node", placement.cores_on_machine},
                   {"omp_proc_bind", environment("OMP_PROC_BIND")},
                   {"omp_places", environment("OMP_PLACES")}}},
                 {"oversubscribed", false},
                 {"slurm_job", environment("SLURM_JOB_ID").empty() ? Json() : Json(environment("SLURM_JOB_ID"))}});
  note_shortage(record, placement.shortage);
  return record;
}

void note_shortage(Json& provenance, const std::string& shortage) {
  if (!shortage.empty() && provenance["oversubscribed"] == false)
    provenance.update({{"oversubscribed", true}, {"oversubscribed_because", shortage}});
}

}  // namespace schwarzbench
