#include <algorithm>
#include <cctype>

#include "harness/report/chart.hpp"
#include "harness/report/wording.hpp"
#include "harness/store/store.hpp"
#include "harness/text/escape.hpp"
#include "kernels/base/errors.hpp"

namespace schwarzbench {
namespace {

/// What stands between dollar signs is the user's LaTeX, and the rest is text.
std::string with_mathematics(const std::string& text) {
  std::string result;
  bool inside = false;
  for (std::size_t first = 0, last = 0; first <= text.size(); first = last + 1, inside = !inside) {
    last = std::min(text.find('$', first), text.size());
    const std::string part = text.substr(first, last - first);
    result += !inside ? escape_latex(part) : part.empty() ? "" : "$" + part + "$";
  }
  return result;
}

struct Column {
  /// Among those of the table.
  std::size_t place;
  std::string heading;
  std::string group{};

  bool numeric = true;
};

bool is_number(const std::string& text) {
  return !text.empty() && text.find_first_not_of("0123456789.e+-") == std::string::npos &&
         std::isdigit(static_cast<unsigned char>(text.back())) != 0;
}

/// A cell: text, or a number in two parts that meet at the decimal point.
struct Entry {
  std::string text{};
  std::string whole{};
  std::string fraction{};
};

Entry number_entry(std::string text, bool oversubscribed) {
  std::string after;
  if (const std::size_t e = text.find('e'); e != std::string::npos) {
    after = fmt::format("\\times10^{{{}}}", std::strtol(text.c_str() + e + 1, nullptr, 10));
    text.erase(e);
  }
  if (oversubscribed) after += "{}^\\dagger";
  const std::size_t point = std::min(text.find('.'), text.size());
  return {"", text.substr(0, point), (point + 1 < text.size() ? text.substr(point) : "") + after};
}

/// Pads the numbers to one width, so that their points align in a centred column with no package.
std::vector<std::string> aligned(const std::vector<Entry>& entries) {
  std::string whole;
  std::string fraction;
  for (const Entry& entry : entries) {
    if (entry.whole.size() > whole.size()) whole = entry.whole;
    if (entry.fraction.size() > fraction.size()) fraction = entry.fraction;
  }
  const auto same_shape = [](const std::string& a, const std::string& b) {
    return a.size() == b.size() && a.starts_with('-') == b.starts_with('-');
  };
  std::vector<std::string> cells;
  cells.reserve(entries.size());
  for (const Entry& entry : entries) {
    const std::string left =
        same_shape(entry.whole, whole) ? entry.whole : fmt::format("\\phantom{{{}}}\\llap{{${}$}}", whole, entry.whole);
    const std::string right = same_shape(entry.fraction, fraction)
                                  ? entry.fraction
                                  : fmt::format("\\rlap{{${{}}{}$}}\\phantom{{{{}}{}}}", entry.fraction, fraction);
    cells.push_back(entry.whole.empty() ? entry.text : fmt::format("${}{}$", left, right));
  }
  return cells;
}

std::vector<Column> columns_of(const Table& table, const TableLayout* layout) {
  std::vector<Column> columns;
  const auto prefix = [&](std::size_t k) {
    const std::size_t comma =
        k >= table.label_columns && k < table.headers.size() ? table.headers[k].find(", ") : std::string::npos;
    return comma == std::string::npos ? "" : table.headers[k].substr(0, comma);
  };
  for (std::size_t k = 0; k < table.headers.size(); ++k) {
    std::string title = table.headers[k];
    if (k < table.label_columns) {
      const bool given = layout != nullptr && !layout->row_headings.empty();
      title = quantity_in_words(title);
      title[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(title[0])));
      columns.push_back({k,
                         given                             ? with_mathematics(layout->row_headings[k])
                         : table.headers[k] == "partition" ? "$p$"
                                                           : escape_latex(title),
                         "", std::ranges::all_of(table.rows, [&](const std::vector<Cell>& row) {
                           return is_number(value_in_words(table.headers[k], row[k].shown));
                         })});
      continue;
    }
    const ColumnLayout* rules = layout != nullptr ? &layout->columns[k - table.label_columns] : nullptr;
    if (rules != nullptr && !rules->in_paper) continue;
    if (rules != nullptr && !(rules->heading + rules->group).empty()) {
      columns.push_back({k, rules->heading.empty() ? escape_latex(title) : with_mathematics(rules->heading),
                         with_mathematics(rules->group)});
      continue;
    }
    // "Galerkin, λmin" beside "Galerkin, λmax" gives the group Galerkin.
    const bool shared = !prefix(k).empty() && (prefix(k) == prefix(k - 1) || prefix(k) == prefix(k + 1));
    columns.push_back({k, escape_latex(shared ? title.substr(prefix(k).size() + 2) : quantity_in_words(title)),
                       shared ? escape_latex(prefix(k)) : ""});
  }
  return columns;
}

std::string heading_rows(const std::vector<Column>& columns) {
  std::vector<std::string> groups;
  std::vector<std::string> headings;
  std::string rules;
  for (std::size_t first = 0, last = 0, at = 1; first < columns.size(); first = last) {
    std::size_t width = 0;
    for (; last < columns.size() && columns[last].group == columns[first].group; ++last) {
      ++width;
      headings.push_back("{}" + columns[last].heading);
    }
    groups.push_back(fmt::format("\\multicolumn{{{}}}{{c}}{{{}}}", width, columns[first].group));
    if (!columns[first].group.empty()) rules += fmt::format("\\cmidrule(lr){{{}-{}}}", at, at + width - 1);
    at += width;
  }
  return (rules.empty() ? "" : join(groups, " & ") + " \\\\\n" + rules + "\n") + join(headings, " & ") + " \\\\\n";
}

Entry entry_of(const Table& table, std::size_t row, const Column& column) {
  const std::size_t k = column.place;
  const Cell& cell = table.rows[row][k];
  if (k >= table.label_columns) {
    const std::string& text = cell.number.empty() ? cell.shown : cell.number;
    return is_number(text) ? number_entry(text, cell.oversubscribed) : Entry{text.empty() ? "" : "--"};
  }
  // The labels of a block stand on its first row alone.
  const auto same = [](const Cell& a, const Cell& b) { return a.shown == b.shown; };
  const auto labels = table.rows[row].begin();
  const bool repeated =
      row > 0 && k + 1 < table.label_columns &&
      std::equal(labels, labels + static_cast<std::ptrdiff_t>(k) + 1, table.rows[row - 1].begin(), same);
  const std::string label = value_in_words(table.headers[k], cell.shown);
  if (repeated) return {};
  return column.numeric ? number_entry(label, false) : Entry{"{}" + escape_latex(label)};
}

std::string paper_table(const Table& table, const TableLayout* layout) {
  const std::vector<Column> columns = columns_of(table, layout);
  std::vector<std::vector<std::string>> rows(table.rows.size());
  std::string format;
  for (const Column& column : columns) {
    format += column.numeric ? "c" : "l";
    std::vector<Entry> entries(rows.size());
    for (std::size_t row = 0; row < rows.size(); ++row) entries[row] = entry_of(table, row, column);
    const std::vector<std::string> cells = aligned(entries);
    for (std::size_t row = 0; row < rows.size(); ++row) rows[row].push_back(cells[row]);
  }
  std::string text = fmt::format("% Needs booktabs.\n\\begin{{tabular}}{{{}}}\n\\toprule\n{}\\midrule\n", format,
                                 heading_rows(columns));
  for (std::size_t row = 0; row < rows.size(); ++row)
    text += fmt::format("{}{} \\\\\n", table.starts_group(row) ? "\\addlinespace\n" : "", join(rows[row], " & "));
  return text + "\\bottomrule\n\\end{tabular}%\n";
}

/// A two-column article with every table and figure, to look at and to copy from.
std::string article(const Document& document) {
  std::string text = R"(\documentclass[twocolumn]{article}
\usepackage[margin=0.8in]{geometry}
\usepackage{booktabs,graphicx}
\newsavebox{\tablebox}
\newcommand{\placetable}[2]{\sbox{\tablebox}{\small\input{#1}}%
  \ifdim\wd\tablebox>\columnwidth
    \begin{table*}\centering\caption{#2}\smallskip
    \resizebox{\ifdim\width>\textwidth\textwidth\else\width\fi}{!}{\usebox{\tablebox}}\end{table*}%
  \else\begin{table}[htbp]\centering\caption{#2}\smallskip\usebox{\tablebox}\end{table}\fi}
\extrafloats{200}
\begin{document}
)";
  text += fmt::format("\\section*{{{}}}\n", escape_latex(document.title));
  for (const Table& table : document.tables) {
    const bool crowded = std::ranges::any_of(table.rows, [](const std::vector<Cell>& row) {
      return std::ranges::any_of(row, [](const Cell& cell) { return cell.oversubscribed; });
    });
    text += fmt::format("\\placetable{{{}.tex}}{{{}{}}}\n", table.name, escape_latex(table.title),
                        crowded ? " ($\\dagger$ oversubscribed)" : "");
  }
  for (const Figure& figure : document.figures) {
    text += fmt::format(
        "\\IfFileExists{{{0}.pdf}}{{\\begin{{{1}}}[tbp]\\centering\\includegraphics[width=\\linewidth]{{{0}.pdf}}"
        "\\caption{{{2}}}\\end{{{1}}}}}{{}}\n",
        figure.name, figure.width > column_width ? "figure*" : "figure", escape_latex(figure.title));
  }
  return text + "\\end{document}\n";
}

}  // namespace

std::vector<std::string> write_for_paper(const fs::path& folder) {
  const Store store = Store::open(folder);
  const Records records = store.records();
  const Manifest& manifest = store.manifest();
  Document document{.title = manifest.title, .for_paper = true};
  const fs::path paper = folder / "paper";
  make_folder(paper);
  std::vector<const TableLayout*> layouts;
  for (const TableLayout& table : manifest.tables) {
    add_table(table, records, document);
    layouts.resize(document.tables.size(), &table);
  }
  for (const PlotLayout& plot : manifest.plots) add_plot(plot, records, document);
  layouts.resize(document.tables.size(), nullptr);  // those of models
  for (std::size_t t = 0; t < layouts.size(); ++t) {
    if (document.tables[t].name == "article") document.tables[t].name += "-table";
    write_file(paper / (document.tables[t].name + ".tex"), paper_table(document.tables[t], layouts[t]));
  }
  draw_figures(paper, document);
  write_file(paper / "article.tex", article(document));
  return document.warnings;
}

}  // namespace schwarzbench
