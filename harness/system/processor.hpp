#pragma once

#include <filesystem>
#include <istream>
#include <string>
#include <vector>

namespace schwarzbench {

/// From the text of /proc/cpuinfo, on x86-64, aarch64 or POWER.
std::string processor_name(std::istream& cpuinfo);

/// Which of the kernel's processors, or hardware threads, are on one core.
class Topology {
 public:
  explicit Topology(std::filesystem::path folder = "/sys/devices/system/cpu") : folder_(std::move(folder)) {}

  /// A core goes by its lowest processor. Where the kernel does not say, each processor is one.
  int core_of(int processor) const;
  int count_cores(const std::vector<int>& processors) const;
  /// Reordered so that no core comes twice before each has come once.
  std::vector<int> cores_first(const std::vector<int>& processors) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace schwarzbench
