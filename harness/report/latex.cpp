#include "harness/report/document.hpp"
#include "harness/text/escape.hpp"
#include "kernels/base/errors.hpp"

namespace schwarzbench {
namespace {

bool is_long(const Table& table) { return table.rows.size() > 48; }

/// Breaks a header after each comma, to keep its column narrow.
std::string stacked(std::string header) {
  std::vector<std::string> lines;
  for (std::size_t comma = header.find(", "); comma != std::string::npos; comma = header.find(", ")) {
    lines.push_back(escape_latex(header.substr(0, comma + 1)));
    header.erase(0, comma + 2);
  }
  lines.push_back(escape_latex(header));
  return lines.size() == 1 ? lines[0] : "\\shortstack[l]{" + join(lines, "\\\\") + "}";
}

std::string list(const char* heading, const std::vector<std::string>& items) {
  std::string text;
  for (const std::string& item : items) text += fmt::format("\\item {}\n", escape_latex(item));
  return items.empty() ? ""
                       : fmt::format("\\section*{{{}}}\n\\begin{{itemize}}\\small\\raggedright\n{}\\end{{itemize}}\n",
                                     heading, text);
}

}  // namespace

std::string latex(const Table& table) {
  const char* environment = is_long(table) ? "longtable" : "tabular";
  std::vector<std::string> cells;
  std::transform(table.headers.begin(), table.headers.end(), std::back_inserter(cells), stacked);
  std::string text =
      fmt::format("\\begin{{{}}}{{{}}}\n\\toprule\n{} \\\\\n\\midrule\n{}", environment, std::string(cells.size(), 'l'),
                  join(cells, " & "), is_long(table) ? "\\endhead\n" : "");
  for (std::size_t r = 0; r < table.rows.size(); ++r) {
    cells.clear();
    for (const Cell& cell : table.rows[r]) cells.push_back(escape_latex(cell.text()));
    text += fmt::format("{}{{}}{} \\\\\n", table.starts_group(r) ? "\\addlinespace\n" : "", join(cells, " & "));
  }
  return text + fmt::format("\\bottomrule\n\\end{{{}}}%\n", environment);
}

std::string latex(const Document& document) {
  std::string text = fmt::format(
      "\\documentclass[a4paper]{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n\\usepackage{{booktabs,longtable,"
      "graphicx}}\n"
      "\\newcommand{{\\fit}}[1]{{\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{#1}}}}\n"
      "\\setlength{{\\parindent}}{{0pt}}\\setlength{{\\parskip}}{{3pt}}\n\\begin{{document}}\n\\section*{{{}}}\n",
      escape_latex(document.title));
  for (const std::string& paragraph : document.paragraphs) text += escape_latex(paragraph) + "\n\n";
  text += list("Warnings", document.warnings) + list("What fails the check", document.problems);
  for (const Table& table : document.tables) {
    const std::string input = fmt::format("\\input{{tables/{}.tex}}", table.name);
    text += fmt::format("\\subsection*{{{}}}\n{{\\footnotesize {}\\par\n", escape_latex(table.title),
                        is_long(table) ? input : "\\fit{" + input + "}");
    for (const std::string& note : table.notes) text += escape_latex(note) + "\\par\n";
    text += "}\n";
  }
  for (const Figure& figure : document.figures) {
    if (figure.image.empty()) continue;
    text += fmt::format(
        "\\IfFileExists{{plots/{0}.pdf}}{{\\subsection*{{{1}}}\\fit{{\\includegraphics[scale=0.8]{{plots/"
        "{0}.pdf}}}}}}{{}}\n",
        figure.name, escape_latex(figure.title));
  }
  return text + list("Known differences", document.deviations) + list("Measured with", document.origins) +
         "\\end{document}\n";
}

}  // namespace schwarzbench
