#include "harness/config/case.hpp"
#include "harness/launch/site.hpp"
#include "harness/sweep/sweep.hpp"
#include "tests/fuzz/targets.hpp"

namespace schwarzbench {
namespace {

bool accepts(const std::function<void()>& read) {
  try {
    read();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// Valid, but not for a fuzzer: a large grid is slow to build, and a plug-in is code.
bool is_heavy(const Config& value) {
  if (value.name() == "plugins" || (value.name() == "cells" && value.is_number() && value.number() > 16)) return true;
  const std::vector<Config> inside = value.is_table()  ? value.entries()
                                     : value.is_list() ? value.list()
                                                       : std::vector<Config>();
  return std::any_of(inside.begin(), inside.end(), is_heavy);
}

}  // namespace

bool fuzz_config(const std::string& bytes) {
  Config file;
  if (!accepts([&] { file = Config::parse(bytes, "fuzzed.toml"); }) || is_heavy(file)) return false;
  const bool as_case = accepts([&] { Case(file).make_problem(); });
  const bool as_sweep = accepts([&] { to_text(Sweep(file, false).manifest()); });
  const bool as_site = accepts([&] { Site(file).script({"job", 4, 2, 60, 1e9, 3, "true"}); });
  return as_case || as_sweep || as_site;
}

}  // namespace schwarzbench
