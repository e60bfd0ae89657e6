#include <toml++/toml.h>

#include <algorithm>
#include <set>

#include "harness/config/config.hpp"
#include "kernels/base/files.hpp"

namespace schwarzbench {

class TomlConverter {
 public:
  std::string name;
  fs::path folder;

  Config convert(const toml::node& node, const std::string& key, int depth) const {
    Config config;
    config.key_ = key;
    config.folder_ = folder;
    config.origin_ = depth > 0 ? fmt::format("{}:{}", name, node.source().begin.line) : name;
    if (depth > config_nesting_limit) config.refuse("values nest deeper than the limit of {}", config_nesting_limit);
    if (const toml::table* table = node.as_table()) {
      std::vector<std::pair<const toml::key*, const toml::node*>> entries;
      for (const auto& [entry_key, value] : *table) entries.emplace_back(&entry_key, &value);
      std::stable_sort(entries.begin(), entries.end(),
                       [](const auto& a, const auto& b) { return a.first->source().begin < b.first->source().begin; });
      if (entries.size() > 10000) config.refuse("a table has more keys than the limit of 10,000");
      std::set<std::string> seen;
      for (const auto& [entry_key, value] : entries) {
        const Config& child = config.children_.emplace_back(convert(*value, std::string(entry_key->str()), depth + 1));
        if (!seen.insert(child.name()).second && !config.holds_names())
          child.refuse("'{}' is given twice, in different spellings; remove one", child.key_);
      }
    } else if (const toml::array* array = node.as_array()) {
      config.scalar_ = Json::array();
      for (const toml::node& item : *array) config.children_.push_back(convert(item, key, depth + 1));
    } else if (node.is_string()) {
      config.scalar_ = node.as_string()->get();
      if (config.text().find('\0') != std::string::npos) config.refuse("'{}' has a NUL character; remove it", key);
    } else if (node.is_integer()) {
      config.scalar_ = node.as_integer()->get();
    } else if (node.is_floating_point()) {
      config.scalar_ = node.as_floating_point()->get();
    } else if (node.is_boolean()) {
      config.scalar_ = node.as_boolean()->get();
    } else {
      config.refuse("'{}' is a date or a time; put it in quotes", key);
    }
    return config;
  }

  static Config with_origin(Config config, const std::string& origin) {
    config.origin_ = origin;
    for (Config& child : config.children_) child = with_origin(std::move(child), origin);
    return config;
  }
};

namespace {

/// toml++ bounds the nesting of values but not that of dotted keys, whose tables it destroys recursively.
void check_dots(std::string_view text, const std::string& name) {
  constexpr int limit = 5000;
  int line = 1;
  int dots = 0;
  bool quoted = false;
  for (const char c : text) {
    quoted = quoted || c == '"' || c == '\'';
    if (c == '.' && ++dots > limit)
      reject("{}:{}: a line has more than the limit of {} dots; split it", name, line, limit);
    if (c == '\n' || (c == ',' && !quoted)) dots = 0;
    if (c == '\n') {
      ++line;
      quoted = false;
    }
  }
}

}  // namespace

Config Config::parse(std::string text, const std::string& name, const fs::path& folder) {
  text = decode_text(std::move(text), name);

  check_dots(text, name);
  try {
    return TomlConverter{name, folder}.convert(toml::parse(text), "", 0);
  } catch (const toml::parse_error& error) {
    const bool encoding = error.description().find("utf-8") != std::string_view::npos;
    reject("{}:{}: {}; {}", name, error.source().begin.line, error.description(),
           encoding ? "save the file as UTF-8"
                    : "write key = value, with text in straight quotes and a point in decimals");
  }
}

Config Config::read(const fs::path& file) {
  return parse(read_file(file, config_file_limit_mib), file.string(), file.parent_path());
}

Config Config::from_assignment(const std::string& assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos || equals == 0) reject("--set {}: write KEY=VALUE", assignment);
  const std::string origin = "--set " + assignment.substr(0, equals);
  const std::string value = assignment.substr(equals + 1);
  const auto as_word = [&] {
    return TomlConverter::with_origin(parse(assignment.substr(0, equals + 1) + to_text(value), origin), origin);
  };
  if (value == "nan" || value == "inf") return as_word();  // TOML's numbers, but no use as such here
  try {
    return TomlConverter::with_origin(parse(assignment, origin), origin);
  } catch (const InputError&) {
    return as_word();
  }
}

}  // namespace schwarzbench
