#include "harness/report/document.hpp"
#include "harness/text/escape.hpp"
#include "kernels/base/errors.hpp"

namespace schwarzbench {
namespace {

std::size_t letters(const std::string& text) {
  return std::ranges::count_if(text, [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80; });
}

/// The header and the rows, each cell padded to the width of its column.
std::vector<std::vector<std::string>> aligned(const Table& table, std::string (*escape)(std::string_view)) {
  std::vector<std::vector<std::string>> lines(1);
  for (const std::string& header : table.headers) lines[0].push_back(escape(header));
  for (const std::vector<Cell>& row : table.rows) {
    lines.emplace_back();
    for (const Cell& cell : row) lines.back().push_back(escape(cell.text()));
  }
  for (std::size_t column = 0; column < table.headers.size(); ++column) {
    std::size_t width = 3;
    for (const auto& line : lines) width = std::max(width, letters(line[column]));
    for (auto& line : lines) line[column].append(width - letters(line[column]), ' ');
  }
  return lines;
}

/// Whether a cell passes the check, in the words that scripts know from the first release.
const char* overall_verdict(const Cell& cell) {
  const bool apart = cell.agreement == Agreement::differs || cell.agreement == Agreement::beyond_bound;
  if (cell.missing) return "missing";
  if (cell.check == Check::failed || cell.target == Target::missed || (apart && !cell.known)) return "miss";
  if (apart || cell.target == Target::known_miss) return "known";
  const bool held = cell.agreement == Agreement::agrees || cell.agreement == Agreement::within_bound;
  return held || cell.check != Check::none || cell.target == Target::met ? "ok" : "";
}

std::string markdown_list(const char* heading, const std::vector<std::string>& items) {
  std::string text = items.empty() ? "" : fmt::format("## {}\n\n", heading);
  for (const std::string& item : items) text += fmt::format("- {}\n", escape_markdown(item));
  return items.empty() ? text : text + "\n";
}

}  // namespace

std::string plain_text(const Table& table) {
  std::string text = table.title + "\n";
  for (const auto& line : aligned(table, [](std::string_view cell) { return std::string(cell); })) {
    const std::string joined = join(line, "  ");
    text += "  " + joined.substr(0, joined.find_last_not_of(' ') + 1) + "\n";
  }
  for (const std::string& note : table.notes) {
    if (note.starts_with("†") || note.starts_with("‡") || note.starts_with("§")) text += "  " + note + "\n";
  }
  return text;
}

std::string markdown(const Document& document) {
  std::string text = fmt::format("# {}\n\n", escape_markdown(document.title));
  for (const std::string& paragraph : document.paragraphs) text += escape_markdown(paragraph) + "\n\n";
  text += markdown_list("Warnings", document.warnings) + markdown_list("What fails the check", document.problems);
  for (const Table& table : document.tables) {
    text += fmt::format("## {}\n\n", escape_markdown(table.title));
    std::vector<std::vector<std::string>> lines = aligned(table, escape_markdown);
    std::vector<std::string> rule;
    for (const std::string& header : lines[0]) rule.emplace_back(letters(header), '-');
    lines.insert(lines.begin() + 1, rule);
    for (const auto& line : lines) text += "| " + join(line, " | ") + " |\n";
    text += "\n";
    for (const std::string& note : table.notes) text += escape_markdown(note) + "\n\n";
  }
  for (const Figure& figure : document.figures) {
    if (!figure.image.empty())
      text += fmt::format("## {0}\n\n![{0}](plots/{1})\n\n", escape_markdown(figure.title), figure.image_file());
  }
  return text + markdown_list("Known differences", document.deviations) +
         markdown_list("Measured with", document.origins);
}

std::string cells_csv(const Document& document) {
  constexpr std::array paper{"", "agrees", "differs", "not comparable", "within bound", "beyond bound"};
  constexpr std::array code{"", "reference", "recorded", "wrong"};
  constexpr std::array target{"", "met", "known miss", "miss"};
  const auto number = [](const std::optional<double>& value) { return value ? fmt::format("{}", *value) : ""; };
  std::string text = "table,row,column,measured,published,reference,verdict,recorded,paper,code,target\n";
  for (const Table& table : document.tables) {
    for (const std::vector<Cell>& row : table.rows) {
      std::vector<std::string> labels;
      labels.reserve(table.label_columns);
      for (std::size_t k = 0; k < table.label_columns; ++k) labels.push_back(table.headers[k] + "=" + row[k].shown);
      for (std::size_t k = table.label_columns; k < row.size(); ++k) {
        const Cell& cell = row[k];
        if (cell.shown.empty()) continue;
        const std::string measured = cell.measured || cell.missing ? number(cell.measured) : quote_csv(cell.shown);
        text += join({table.name, quote_csv(join(labels, " ")), quote_csv(table.headers[k]), measured,
                      number(cell.published), number(cell.reference), overall_verdict(cell), number(cell.recorded),
                      paper[static_cast<int>(cell.agreement)], code[static_cast<int>(cell.check)],
                      target[static_cast<int>(cell.target)]},
                     ",") +
                "\n";
      }
    }
  }
  return text;
}

}  // namespace schwarzbench
