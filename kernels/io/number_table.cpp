#include "kernels/io/number_table.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <utility>

#include "kernels/base/errors.hpp"
#include "kernels/base/files.hpp"
#include "kernels/io/gmsh.hpp"
#include "kernels/io/gmsh_scanner.hpp"

namespace schwarzbench {

namespace {

std::optional<double> as_number(std::string word) {
  for (char& c : word) c = c == 'D' || c == 'd' ? 'e' : c == ',' ? '.' : c;  // Fortran's exponent, a decimal comma
  double value = 0;
  const char* const last = word.data() + word.size();
  const auto [end, error] = std::from_chars(word.data() + (word[0] == '+' ? 1 : 0), last, value);
  if (end != last) return std::nullopt;
  return error == std::errc() ? value : std::nan("");
}

/// An empty word stands for an empty cell before a full one.
std::vector<std::string> words_of(std::string_view line, char separator) {
  std::vector<std::string> words;
  bool in_word = false;
  bool cell_is_empty = true;
  for (const char c : line) {
    if (c == separator && std::exchange(cell_is_empty, true)) words.emplace_back();
    const bool parts = c == separator || c == ' ' || c == '\t' || c == '\r' || c == '"';
    if (!parts) {
      (in_word ? words.back() : words.emplace_back()) += c;
      cell_is_empty = false;
    }
    in_word = !parts;
  }
  while (!words.empty() && words.back().empty()) words.pop_back();
  return words;
}

}  // namespace

NumberTable read_number_table(const std::filesystem::path& path) {
  const std::string text = decode_text(read_file(path, mesh_file_limit_mib), path.string());
  NumberTable table;
  bool may_be_heading = true;
  Index number = 0;
  for (std::size_t first = 0, end = 0; first < text.size(); first = end + 1) {
    end = std::min(text.find('\n', first), text.size());
    ++number;
    std::string_view line(text.data() + first, end - first);
    line = line.substr(0, line.find('#'));
    const std::vector<std::string> words = words_of(line, line.find(';') != std::string_view::npos ? ';' : ',');
    if (words.empty()) continue;
    const auto is_number = [](const std::string& word) { return !word.empty() && as_number(word); };
    if (std::exchange(may_be_heading, false) && std::none_of(words.begin(), words.end(), is_number)) continue;
    for (Index column = 0; column < count(words); ++column) {
      const std::string& word = words[column];
      if (word.empty()) reject("{}:{}: value {} of the line is empty", path.string(), number, column + 1);
      const double value = as_number(word).value_or(std::nan(""));
      if (!std::isfinite(value))
        reject("{}:{}: value {} of the line, '{}', is not a finite number", path.string(), number, column + 1,
               GmshScanner::printable(word));
      table.values.push_back(value);
      table.lines.push_back(number);
    }
  }
  return table;
}

}  // namespace schwarzbench
