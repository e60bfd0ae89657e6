#include "harness/report/document.hpp"
#include "harness/text/escape.hpp"
#include "kernels/base/errors.hpp"

namespace schwarzbench {
namespace {

constexpr const char* style = R"(
body { font: 15px/1.5 system-ui, sans-serif; color: #1b1b1b; background: #fff; max-width: 76rem; margin: 2rem auto; padding: 0 1.2rem; }
h1 { font-size: 1.6rem; } h2 { font-size: 1.1rem; margin: 2.2rem 0 .6rem; }
p, li { max-width: 52rem; } .note { font-size: .86rem; color: #484848; margin: .25rem 0; }
.scroll { overflow-x: auto; margin-bottom: .6rem; }
table { border-collapse: collapse; border-block: 2px solid; font-variant-numeric: tabular-nums; }
th { border-bottom: 1px solid; vertical-align: bottom; }
th, td { padding: .12rem .7rem; text-align: left; } td { white-space: nowrap; }
tr.group td { border-top: 1px solid #ccc; }
.beside { color: #666; } .agrees { color: #00704f; } .differs { color: #8a5a00; } .alert { color: #b3261e; font-weight: 600; }
figure { display: inline-block; vertical-align: top; margin: 1.2rem 1.2rem 0 0; max-width: 100%; }
figcaption { font-weight: 600; width: 0; min-width: 100%; } img { max-width: 100%; }
.index { display: flex; flex-wrap: wrap; gap: 0 2.5rem; font-size: .9rem; } .index > section { flex: 1 1 26rem; min-width: 0; }
.index h2 { margin-top: .8rem; } .index td { white-space: normal; } .index th, .index td { padding: .1rem .4rem; }
.index .wide { flex-basis: 100%; } .index figure { width: 17.5rem; margin: 0 .6rem .6rem 0; font-size: .8rem; }
)";

std::string list(const char* heading, const std::vector<std::string>& items, const char* kind) {
  std::string text;
  for (const std::string& item : items) text += fmt::format("<li>{}</li>\n", escape_html(item));
  return items.empty() ? "" : fmt::format("<h2 class=\"{}\">{}</h2>\n<ul>\n{}</ul>\n", kind, heading, text);
}

std::string table_html(const Table& table) {
  std::string text =
      fmt::format("<h2 id=\"{}\">{}</h2>\n<div class=\"scroll\"><table>\n<tr>", table.name, escape_html(table.title));
  for (const std::string& header : table.headers) text += fmt::format("<th scope=\"col\">{}</th>", escape_html(header));
  text += "</tr>\n";
  for (std::size_t r = 0; r < table.rows.size(); ++r) {
    text += table.starts_group(r) ? "<tr class=\"group\">" : "<tr>";
    for (const Cell& cell : table.rows[r]) {
      text += "<td>" + escape_html(cell.shown);
      if (!cell.beside.empty()) text += fmt::format("<span class=\"beside\">{}</span>", escape_html(cell.beside));
      for (const Mark& mark : cell.marks())
        text += fmt::format(" <span class=\"{}\">{}</span>", mark.kind, escape_html(mark.text));
      text += "</td>";
    }
    text += "</tr>\n";
  }
  text += "</table></div>\n";
  for (const std::string& note : table.notes) text += fmt::format("<p class=\"note\">{}</p>\n", escape_html(note));
  return text;
}

}  // namespace

std::string html_head(const std::string& title) {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" "
      "content=\"width=device-width\">\n"
      "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n",
      escape_html(title), style);
}

std::string html_figure(const Figure& figure, const std::string& caption) {
  if (figure.image.empty()) return "";
  return fmt::format(
      "<figure><figcaption>{0}</figcaption><img alt=\"{0}\" width=\"{1:.0f}\" "
      "src=\"data:image/{2};base64,{3}\"></figure>\n",
      escape_html(caption), 90 * figure.width, figure.raster ? "png" : "svg+xml", base64(figure.image));
}

std::string html(const Document& document) {
  std::string text = html_head(document.title);
  for (const std::string& paragraph : document.paragraphs) text += fmt::format("<p>{}</p>\n", escape_html(paragraph));
  text += list("Warnings", document.warnings, "alert") + list("What fails the check", document.problems, "alert");
  for (const Table& table : document.tables) text += table_html(table);
  for (const Figure& figure : document.figures) {
    text += html_figure(figure, figure.title);
  }
  return text + list("Known differences", document.deviations, "") + list("Measured with", document.origins, "") +
         "</body>\n</html>\n";
}

}  // namespace schwarzbench
