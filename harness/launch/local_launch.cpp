#include "harness/launch/local_launch.hpp"

#include <unistd.h>
#include <sstream>

#include "harness/config/built_in.hpp"
#include "harness/record/provenance.hpp"

namespace schwarzbench {

Command local_launch(int ranks, int threads, const std::string& launcher) {
  Command command{.words = {}, .environment = {{"OMP_NUM_THREADS", std::to_string(threads)}}};
  const bool crowded = GlobalIndex{ranks} * threads > allowed_cores();
  const auto unless_set = [&](const char* name, const char* value) {
    if (std::getenv(name) == nullptr) command.environment[name] = value;
  };
  if (crowded) unless_set("OMP_WAIT_POLICY", "passive");
  if (ranks > 1 || !launcher.empty()) {
    std::istringstream words(launcher);
    for (std::string word; words >> word;) command.words.push_back(word);
    if (command.words.empty())
      command.words = {access(build_info().mpiexec, X_OK) == 0 ? build_info().mpiexec : "mpiexec"};
    command.words.insert(command.words.end(), {"-n", std::to_string(ranks)});
    // Open MPI 4 and 5 read these, and other MPIs need none. A rank bound to one core would crowd its threads there.
    unless_set("OMPI_MCA_rmaps_base_oversubscribe", "1");
    unless_set("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe");
    if (threads > 1 || crowded) {
      unless_set("OMPI_MCA_hwloc_base_binding_policy", "none");
      unless_set("PRTE_MCA_hwloc_default_binding_policy", "none");
    }
    if (crowded) unless_set("OMPI_MCA_mpi_yield_when_idle", "1");
    if (geteuid() == 0) {
      unless_set("OMPI_ALLOW_RUN_AS_ROOT", "1");
      unless_set("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1");
    }
  }
  command.words.push_back(own_executable().string());
  return command;
}

}  // namespace schwarzbench
