#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <functional>
#include <string>

namespace schwarzbench {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// A temporary folder.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::string operator/(const std::string& name) const { return (folder_ / name).string(); }
  /// Returns its path.
  std::string write(const std::string& name, const std::string& content) const;
  std::string read(const std::string& name) const;

 private:
  std::filesystem::path folder_;
};

inline std::string source_file(const std::string& name) { return std::string(SOURCE_FOLDER) + "/" + name; }

/// The message of the InputError that some work throws.
std::string rejection(const std::function<void()>& work);

/// Text that is markup or code in every language that the program writes.
inline constexpr const char* awkward = R"(a b'c"d $(touch made) `touch made` _%j%s<i>&#{x}|@THREADS@)";

}  // namespace schwarzbench
