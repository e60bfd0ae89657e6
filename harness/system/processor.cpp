#include "harness/system/processor.hpp"

#include <fmt/format.h>

#include <fstream>
#include <map>
#include <set>
#include <utility>

namespace schwarzbench {

std::string processor_name(std::istream& cpuinfo) {
  std::map<std::string, std::string> fields;
  for (std::string line; std::getline(cpuinfo, line) && !line.empty();) {
    const std::size_t colon = line.find(": ");
    if (colon != std::string::npos && colon > 0)
      fields[line.substr(0, line.find_last_not_of(" \t", colon - 1) + 1)] = line.substr(colon + 2);
  }
  if (fields.contains("CPU part")) {
    // Arm has numbers alone. These are the cores that clusters have.
    static const std::map<std::pair<std::string, std::string>, std::string> names{
        {{"0x41", "0xd0c"}, "Neoverse N1"}, {{"0x41", "0xd40"}, "Neoverse V1"}, {{"0x41", "0xd49"}, "Neoverse N2"},
        {{"0x41", "0xd4f"}, "Neoverse V2"}, {{"0x43", "0x0af"}, "ThunderX2"},   {{"0x46", "0x001"}, "A64FX"}};
    const auto known = names.find({fields["CPU implementer"], fields["CPU part"]});
    return fmt::format("{} (implementer {}, part {})", known != names.end() ? known->second : "Arm",
                       fields["CPU implementer"], fields["CPU part"]);
  }
  if (fields.contains("model name"))
    return fmt::format("{} (family {}, model {})", fields["model name"], fields["cpu family"], fields["model"]);
  return fields.contains("cpu") ? fields["cpu"] : "unknown";
}

int Topology::core_of(int processor) const {
  // The list ascends, as in 3,67 or 6-7.
  std::ifstream siblings(folder_ / fmt::format("cpu{}/topology/thread_siblings_list", processor));
  int lowest = 0;
  return siblings >> lowest && lowest >= 0 && lowest < processor ? lowest : processor;
}

int Topology::count_cores(const std::vector<int>& processors) const {
  std::set<int> cores;
  for (const int processor : processors) cores.insert(core_of(processor));
  return static_cast<int>(cores.size());
}

std::vector<int> Topology::cores_first(const std::vector<int>& processors) const {
  std::map<int, int> turns_of_core;
  std::set<std::pair<int, int>> by_turn;
  for (const int processor : processors) by_turn.emplace(turns_of_core[core_of(processor)]++, processor);
  std::vector<int> order;
  order.reserve(by_turn.size());
  for (const auto& [turn, processor] : by_turn) order.push_back(processor);
  return order;
}

}  // namespace schwarzbench
