#pragma once

#include <thread>

#include "harness/config/built_in.hpp"
#include "harness/store/store.hpp"
#include "harness/system/process.hpp"
#include "kernels/base/errors.hpp"
#include "tests/support/scratch.hpp"

namespace schwarzbench {

inline void PrintTo(const Finished& finished, std::ostream* out) { *out << finished.describe(); }

using Words = std::vector<std::string>;

inline const std::string program = std::string(BUILD_FOLDER) + "/bin/schwarzbench";
inline std::string built_library(const std::string& name) { return fmt::format("{}/lib/lib{}.so", BUILD_FOLDER, name); }

/// Tests that start the program as a user does, in a folder of their own.
class Program : public testing::Test {
 protected:
  Finished start(Words before, const Words& arguments = {}) const {
    before.insert(before.end(), arguments.begin(), arguments.end());
    return run_command({.words = before, .environment = environment, .folder = folder / "", .time_limit = 200});
  }
  Finished cli(const Words& arguments) const { return start({program}, arguments); }
  Finished on_ranks(int ranks, const Words& arguments) const {
    return start({build_info().mpiexec, "-n", std::to_string(ranks), program}, arguments);
  }
  /// In a shell where $0 is the program.
  Finished shell(const std::string& script) const { return start({"bash", "-c", script, program}); }

  /// Writes sweep.toml on a small problem, with the faulty plug-ins at hand.
  void sweep(const std::string& text) const {
    folder.write("sweep.toml",
                 fmt::format("plugins = ['{}']\nproblem = 'square-grid'\n{}", built_library("faulty_plugins"), text));
  }
  std::map<std::string, Json> records(const std::string& out = "out") const {
    return Store::open(folder / out).records();
  }

  /// Puts a shell script first on the PATH.
  void mock(const std::string& name, const std::string& script) {
    std::filesystem::permissions(folder.write("mocks/" + name, "#!/bin/sh\n" + script + "\n"),
                                 std::filesystem::perms::owner_all);
    environment["PATH"] = folder / "mocks" + ":" + std::getenv("PATH");
  }

  static int occurrences(const std::string& text, const std::string& part) {
    int found = 0;
    for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++found;
    return found;
  }

  Scratch folder;
  std::map<std::string, std::string> environment;
};

MATCHER_P2(Ends, status, text, "") {
  *result_listener << "status " << arg.status << "\n" << arg.output << arg.errors;
  return arg.status == status && (arg.output + arg.errors).find(text) != std::string::npos;
}

}  // namespace schwarzbench
