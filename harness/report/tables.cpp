#include <set>

#include "harness/report/document.hpp"
#include "harness/store/store.hpp"
#include "kernels/base/errors.hpp"

namespace schwarzbench {
namespace {

std::optional<double> number_at(const Json& table, const char* key) {
  return table.contains(key) ? std::optional(table[key].get<double>()) : std::nullopt;
}

/// The record of a cell: the fastest, if it has several runs. Null, with a reason, unless all have converged.
const Json* record_of(const Json& ids, const Records& records, std::string& reason) {
  const Json* best = nullptr;
  for (const Json& id : ids) {
    const auto found = records.find(id);
    if (found == records.end() || found->second["status"] != "converged") {
      reason = found == records.end() ? "no record" : label_of(found->second["status"]);
      return nullptr;
    }
    if (best == nullptr || found->second["seconds"]["total"] < (*best)["seconds"]["total"]) best = &found->second;
  }
  return best;
}

class ColumnJudge {
 public:
  ColumnJudge(const Json& table, const Json& column, const Records& records, Document& document,
              std::set<std::string>& notes)
      : table_(table),
        column_(column),
        records_(records),
        document_(document),
        notes_(notes),
        value_(column["value"]) {}

  std::vector<Cell> judge() {
    const Json& layouts = column_["cells"];
    for (std::size_t row = 0; row < layouts.size(); ++row) {
      cells_.push_back(measure(row));
      if (cells_[row].measured) compare(row);
    }
    if (column_.contains("trend")) check_trend();
    if (column_.contains("mean-tolerance")) check_mean();
    return std::move(cells_);
  }

 private:
  std::string format(double value) const {
    if (column_.contains("digits")) return fmt::format("{:.{}f}", value, column_["digits"].get<int>());
    return value == std::round(value) && std::abs(value) < 1e15 ? fmt::format("{:.0f}", value)
           : std::abs(value) >= 1000                            ? fmt::format("{:.0f}", value)
                                                                : fmt::format("{:#.3g}", value);
  }

  std::string place(std::size_t row) const {
    std::vector<std::string> parts;
    for (std::size_t k = 0; k < table_["keys"].size(); ++k)
      parts.push_back(label_of(table_["keys"][k]) + " " + label_of(table_["rows"][row][k]));
    return fmt::format("{}, {} ({})", label_of(table_["name"]), label_of(column_["title"]), join(parts));
  }

  Cell measure(std::size_t row) {
    const Json& layout = column_["cells"][row];
    const bool ratio = layout.contains("over");
    if (layout["runs"].empty() || (ratio && layout["over"].empty())) return {};
    Cell cell{.shown = "–", .published = number_at(layout, "published"), .reference = number_at(layout, "reference")};
    if (cell.published) cell.beside += fmt::format(" ({})", *cell.published);
    if (cell.reference) cell.beside += fmt::format(" [{}]", *cell.reference);
    if (layout.contains("at-least")) cell.beside += fmt::format(" (≥ {})", layout["at-least"].get<double>());
    if (layout.contains("at-most")) cell.beside += fmt::format(" (≤ {})", layout["at-most"].get<double>());
    if (cell.published) notes_.insert("(Published values) are in parentheses.");
    if (cell.reference)
      notes_.insert("[Reference values], from an independent calculation of the same set-up, are in brackets.");
    std::string reason = "the record has no " + value_;
    const Json* record = record_of(layout["runs"], records_, reason);
    const Json* below = ratio ? record_of(layout["over"], records_, reason) : record;
    const std::optional<double> top = record != nullptr ? record_number(*record, value_) : std::nullopt;
    const double bottom = !ratio ? 1 : below != nullptr ? record_number(*below, value_).value_or(0) : 0;
    const std::optional<double> factor =
        top && column_.contains("times") ? record_number(*record, column_["times"]) : 1.0;
    if (!top || !factor || bottom == 0) {
      cell.verdict = Verdict::missing;
      document_.problems.push_back(fmt::format("{}: {}", place(row), reason));
      return cell;
    }
    cell.measured = *top / bottom * *factor * column_.value("scale", 1.0);
    cell.shown = format(*cell.measured);
    if (const double spread = relative_spread(*record) + (ratio ? relative_spread(*below) : 0); spread > 0) {
      cell.shown += fmt::format(" ±{:.0f}%", 100 * spread);
      notes_.insert("Times are medians; ± is half the range of the repeats, and the sum of both for a ratio.");
    }
    const auto crowded = [](const Json* of) { return (*of)["provenance"].value("oversubscribed", false); };
    if ((value_.starts_with("seconds") || value_.starts_with("nano")) && (crowded(record) || crowded(below))) {
      cell.shown += "†";
      notes_.insert("† Oversubscribed: more ranks and threads than cores, so this time says nothing about speed.");
    }
    return cell;
  }

  double relative_spread(const Json& record) const {
    const Json* samples =
        value_.starts_with("seconds.") ? member_at(record, "samples" + value_.substr(value_.find('.'))) : nullptr;
    if (samples == nullptr) return 0;
    const auto [low, high] = std::minmax_element(samples->begin(), samples->end());
    return (high->get<double>() - low->get<double>()) / 2 / record_number(record, value_).value_or(1);
  }

  /// A known miss excuses a distance from the paper or from a target, but never one from the reference.
  void rule(std::size_t row, bool holds, double distance, const std::string& against, bool excusable = true) {
    Cell& cell = cells_[row];
    const Json& layout = column_["cells"][row];
    const bool known = excusable && layout.contains("known") &&
                       std::abs(distance) <= layout["known"]["up-to"].get<double>() * (1 + 1e-9);
    cell.verdict = std::max(cell.verdict, holds ? Verdict::ok : known ? Verdict::known : Verdict::miss);
    if (holds) return;
    (known ? document_.deviations : document_.problems)
        .push_back(fmt::format("{}: {} against {}, a difference of {:+.3g}", place(row), format(*cell.measured),
                               against, distance));
    if (known)
      notes_.insert(fmt::format("Known miss in {}: {}", label_of(column_["title"]), label_of(layout["known"]["why"])));
  }

  void compare(std::size_t row) {
    const Cell& cell = cells_[row];
    const Json& layout = column_["cells"][row];
    const double measured = *cell.measured;
    const auto within = [](double distance, double below, double above) {
      return -distance <= below + 1e-12 && distance <= above + 1e-12;
    };
    if (cell.published && (column_.contains("tolerance") || column_.contains("relative-tolerance"))) {
      const double relative = column_.value("relative-tolerance", 0.0) * std::abs(*cell.published);
      const auto [below, above] = column_.value("tolerance", std::array{0.0, 0.0});
      rule(row, within(measured - *cell.published, below + relative, above + relative), measured - *cell.published,
           fmt::format("the published {}", *cell.published));
    }
    if (cell.reference) {
      const double tolerance = column_["reference-tolerance"];
      rule(row, within(measured - *cell.reference, tolerance, tolerance), measured - *cell.reference,
           fmt::format("the reference {}", *cell.reference), false);
    }
    if (const auto bound = number_at(layout, "at-least"))
      rule(row, measured >= *bound, measured - *bound, fmt::format("a target of at least {}", *bound));
    if (const auto bound = number_at(layout, "at-most"))
      rule(row, measured <= *bound, measured - *bound, fmt::format("a target of at most {}", *bound));
  }

  /// Along the last key, in each group of rows that runs to its end; the verdict goes to the group's last cell.
  void check_trend() {
    const Json& rows = table_["rows"];
    const std::string trend = column_["trend"];
    const double tolerance = column_.value("trend-tolerance", 1.0);
    const auto same_group = [&](std::size_t a, std::size_t b) {
      return rows[a].empty() || std::equal(rows[a].begin(), rows[a].end() - 1, rows[b].begin());
    };
    for (std::size_t first = 0, last = 0; first < rows.size(); first = ++last) {
      while (last + 1 < rows.size() && same_group(first, last + 1)) ++last;
      const std::size_t from = trend == "levels-off" ? last - 1 : first;
      if (last == first || !cells_[from].measured || !cells_[last].measured) continue;
      const double change = *cells_[last].measured - *cells_[from].measured;
      rule(last,
           trend == "falls"   ? change < 0
           : trend == "rises" ? change > 0
                              : change <= tolerance,
           change,
           fmt::format("{} earlier, where it should {}", format(*cells_[from].measured),
                       trend == "falls"   ? "fall"
                       : trend == "rises" ? "rise"
                                          : "level off"));
      notes_.insert(fmt::format("{}: the last row of each group is held to {}.", label_of(column_["title"]),
                                trend == "levels-off" ? fmt::format("at most {} above the row before", tolerance)
                                : trend == "falls"    ? "be below the first"
                                                      : "be above the first"));
    }
  }

  void check_mean() {
    double total = 0;
    int cells = 0;
    for (const Cell& cell : cells_) {
      if (!cell.measured || !cell.published) continue;
      total += std::abs(*cell.measured - *cell.published);
      ++cells;
    }
    if (cells == 0) return;
    const double limit = column_["mean-tolerance"];
    const std::string text = fmt::format("{}: the mean distance from the published values is {:.2f}, and the limit {}.",
                                         label_of(column_["title"]), total / cells, limit);
    notes_.insert(text);
    if (total / cells > limit) document_.problems.push_back(label_of(table_["name"]) + ", " + text);
  }

  const Json& table_;
  const Json& column_;
  const Records& records_;
  Document& document_;
  std::set<std::string>& notes_;
  std::string value_;
  std::vector<Cell> cells_;
};

/// Sorts the rows within each group of the last key.
void rank_rows(Table& table, std::size_t column) {
  for (auto first = table.rows.begin(); first != table.rows.end();) {
    auto last = first + 1;
    while (last != table.rows.end() && !table.starts_group(last - table.rows.begin())) ++last;
    std::stable_sort(first, last, [&](const auto& a, const auto& b) {
      return a[column].measured.value_or(1e300) < b[column].measured.value_or(1e300);
    });
    first = last;
  }
}

}  // namespace

const char* verdict_name(Verdict verdict) {
  constexpr std::array names{"", "ok", "known", "MISS", "MISSING"};
  return names[static_cast<int>(verdict)];
}

std::string Cell::text() const {
  return shown + beside + (verdict == Verdict::none ? "" : " ") + verdict_name(verdict);
}

void add_table(const Json& layout, const Records& records, Document& document) {
  Table table{layout["name"], layout["title"], layout["keys"].size(), layout["keys"], {}, layout["notes"]};
  for (const Json& labels : layout["rows"]) {
    std::vector<Cell>& row = table.rows.emplace_back();
    for (const Json& label : labels) row.push_back({label});
  }
  std::set<std::string> notes;
  for (const Json& column : layout["columns"]) {
    table.headers.push_back(column["title"]);
    const std::vector<Cell> cells = ColumnJudge(layout, column, records, document, notes).judge();
    for (std::size_t row = 0; row < cells.size(); ++row) table.rows[row].push_back(cells[row]);
  }
  std::erase_if(table.rows, [&](const std::vector<Cell>& row) {
    return std::all_of(row.begin() + static_cast<std::ptrdiff_t>(table.label_columns), row.end(),
                       [](const Cell& cell) { return cell.shown.empty(); });
  });
  if (layout.contains("rank-by")) rank_rows(table, table.label_columns + layout["rank-by"].get<std::size_t>());
  table.notes.insert(table.notes.end(), notes.begin(), notes.end());
  if (!table.rows.empty()) document.tables.push_back(std::move(table));
}

}  // namespace schwarzbench
