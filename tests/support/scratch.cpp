#include "tests/support/scratch.hpp"

#include "kernels/base/errors.hpp"
#include "kernels/base/files.hpp"

namespace schwarzbench {

Scratch::Scratch() {
  std::string pattern = (std::filesystem::temp_directory_path() / "schwarzbench-test-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) fail("cannot make a temporary folder");
  folder_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& content) const {
  make_folder((folder_ / name).parent_path());
  write_file(folder_ / name, content);
  return *this / name;
}

std::string Scratch::read(const std::string& name) const { return read_file(folder_ / name, 100); }

std::string rejection(const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(it was accepted)";
}

}  // namespace schwarzbench
