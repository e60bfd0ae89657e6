#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace schwarzbench {

/// The sweep file from which a result folder was last planned. source.json is its stored form.
struct SweepSource {
  /// Of a file as it is now.
  SweepSource(const std::filesystem::path& sweep_file, bool was_quick);
  /// Nothing for a folder of the first release.
  static std::optional<SweepSource> of(const std::filesystem::path& folder);
  void save(const std::filesystem::path& folder) const;

  /// If the file has been edited since: what to run. Otherwise empty.
  std::string staleness(const std::filesystem::path& folder) const;

  std::filesystem::path file;
  std::string hash;
  bool quick = false;

 private:
  SweepSource() = default;
};

}  // namespace schwarzbench
