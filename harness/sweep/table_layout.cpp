#include <set>

#include "harness/sweep/layout.hpp"

namespace schwarzbench {
namespace {

/// The rows of a table: the combinations of its keys that occur, with each key's values in the order of the file.
class Rows {
 public:
  Rows(const Runs& runs, std::vector<std::string> row_keys) : keys(std::move(row_keys)), values_(keys.size()) {
    for (const PlannedRun* run : runs) numbers_[place_of(*run)] = 0;
    for (auto& [place, number] : numbers_) {
      number = count(labels);
      Json& label = labels.emplace_back(Json::array());
      for (std::size_t k = 0; k < keys.size(); ++k) label.push_back(values_[k][place[k]]);
    }
  }

  /// For each row, the runs that fall into it.
  std::vector<Runs> sort(const Runs& runs) {
    std::vector<Runs> rows(labels.size());
    for (const PlannedRun* run : runs) {
      const auto found = numbers_.find(place_of(*run));
      if (found == numbers_.end()) continue;
      Runs& row = rows[found->second];
      if (std::none_of(row.begin(), row.end(), [&](const PlannedRun* other) { return other->id == run->id; }))
        row.push_back(run);
    }
    return rows;
  }

  std::vector<std::string> keys;
  std::vector<Json> labels;

 private:
  std::vector<Index> place_of(const PlannedRun& run) {
    std::vector<Index> place;
    for (std::size_t k = 0; k < keys.size(); ++k) {
      const Json* value = run.value_of(keys[k]);
      const auto [at, is_new] = places_.try_emplace({k, value != nullptr ? label_of(*value) : ""}, count(values_[k]));
      if (is_new) values_[k].push_back(at->first.second);
      place.push_back(at->second);
    }
    return place;
  }

  std::vector<std::vector<std::string>> values_;
  std::map<std::pair<std::size_t, std::string>, Index> places_;
  std::map<std::vector<Index>, Index> numbers_;
};

void flatten(const Config& list, std::vector<double>& numbers) {
  for (const Config& item : list.list()) item.is_list() ? flatten(item, numbers) : numbers.push_back(item.number());
}

/// One number for all rows, or a list, perhaps of lists, with one for each. nan means none.
std::vector<double> row_values(const Config& given, std::size_t rows) {
  std::vector<double> numbers(given.is_list() ? 0 : rows, given.is_list() ? 0 : given.number());
  if (given.is_list()) flatten(given, numbers);
  if (numbers.size() != rows)
    given.refuse("'{}' has {} values and the table has {} rows; write nan for a row that has none", given.key(),
                 numbers.size(), rows);
  return numbers;
}

double amount(const Config& value) {
  if (!(value.number() >= 0)) value.refuse("'{}' must not be negative", value.key());
  return std::min(value.number(), 1e300);
}

Json cell_runs(const Runs& runs, const Config& column, bool pick) {
  if (runs.size() > 1 && !pick) {
    column.refuse(
        "a cell of this column has {} runs, which differ in {}; add that to 'rows' or 'where', or set pick = "
        "\"fastest\"",
        runs.size(), join(varying_keys(runs)));
  }
  Json ids = Json::array();
  for (const PlannedRun* run : runs) {
    if (run->selected) ids.push_back(run->id);
  }
  return ids;
}

Json column_rules(const Config& column, const Runs& runs) {
  Json rules{{"value", record_value_name(column.require("value"), runs)}};
  rules["title"] = column.text_or("title", rules["value"]);
  if (const Config* factor = column.find("times")) rules["times"] = record_value_name(*factor, runs);
  if (const Config* digits = column.find("digits")) rules["digits"] = digits->integer(0, 15);
  for (const char* key : {"scale", "relative-tolerance", "mean-tolerance", "reference-tolerance", "trend-tolerance"}) {
    if (const Config* value = column.find(key)) rules[key] = amount(*value);
  }
  if (const Config* tolerance = column.find("tolerance")) {
    const std::vector<Config> sides = tolerance->one_or_many();
    if (sides.empty() || sides.size() > 2) tolerance->refuse("a tolerance is one number, or [below, above]");
    rules["tolerance"] = {amount(sides.front()), amount(sides.back())};
  }
  if (const Config* trend = column.find("trend")) rules["trend"] = trend->choice({"falls", "rises", "levels-off"});
  if (const Config* pick = column.find("pick")) pick->choice({"fastest"});
  for (const auto& [needs, key] : {std::pair("published", "tolerance"),
                                   {"published", "relative-tolerance"},
                                   {"published", "mean-tolerance"},
                                   {"reference", "reference-tolerance"},
                                   {"reference-tolerance", "reference"}}) {
    if (column.find(key) != nullptr && column.find(needs) == nullptr)
      column.find(key)->refuse("'{}' needs '{}' in the same column", key, needs);
  }
  return rules;
}

Json lay_out_column(const Config& column, const Runs& runs, Rows& rows) {
  column.allow_keys({"title", "value", "times", "where", "over", "pick", "digits", "scale", "published", "tolerance",
                     "relative-tolerance", "mean-tolerance", "reference", "reference-tolerance", "at-least", "at-most",
                     "trend", "trend-tolerance", "known"});
  Json result = column_rules(column, runs);
  const bool pick = column.find("pick") != nullptr;
  const std::vector<Runs> numerators = rows.sort(filtered(runs, column.find("where")));
  std::vector<Json> cells;
  cells.reserve(numerators.size());
  for (const Runs& of_row : numerators) cells.push_back({{"runs", cell_runs(of_row, column, pick)}});
  if (const Config* over = column.find("over")) {
    const std::vector<Runs> denominators = rows.sort(filtered(runs, over));
    for (std::size_t row = 0; row < cells.size(); ++row)
      cells[row]["over"] = cell_runs(denominators[row], column, pick);
  }
  for (const char* key : {"published", "reference", "at-least", "at-most"}) {
    const std::vector<double> values =
        column.find(key) != nullptr ? row_values(*column.find(key), cells.size()) : std::vector<double>();
    for (std::size_t row = 0; row < values.size(); ++row) {
      if (std::isfinite(values[row])) cells[row][key] = values[row];
    }
  }
  for (const Config& known :
       column.find("known") != nullptr ? column.find("known")->one_or_many() : std::vector<Config>()) {
    known.allow_keys({"where", "up-to", "why"});
    const Json excuse{{"up-to", amount(known.require("up-to"))}, {"why", known.require("why").text()}};
    const std::vector<Runs> excused = rows.sort(filtered(runs, known.find("where")));
    for (std::size_t row = 0; row < cells.size(); ++row) {
      if (!excused[row].empty()) cells[row]["known"] = excuse;
    }
  }
  result["cells"] = std::move(cells);
  return result;
}

Json lay_out_table(const Sweep& sweep, const Config& table, const Json& earlier) {
  table.allow_keys({"name", "title", "notes", "study", "where", "rows", "column", "rank-by"});
  const Runs runs = filtered(runs_of_studies(sweep, table), table.find("where"));
  Rows rows(runs, table.find("rows") != nullptr ? run_keys(table.find("rows"), runs) : varying_keys(runs));
  Json result{{"name", file_name(table, "table", earlier)},
              {"title", table.text_or("title", "Results")},
              {"notes", Json::array()},
              {"keys", rows.keys},
              {"rows", rows.labels},
              {"columns", Json::array()}};
  for (const Config& note : table.find("notes") != nullptr ? table.find("notes")->one_or_many() : std::vector<Config>())
    result["notes"].push_back(note.text());
  for (const Config& column : table.require("column").one_or_many())
    result["columns"].push_back(lay_out_column(column, runs, rows));
  if (const Config* rank = table.find("rank-by")) result["rank-by"] = rank->integer(1, count(result["columns"])) - 1;
  return result;
}

Config default_table(const std::string& study) {
  Json columns = Json::array();
  for (const auto& [title, value] : {std::pair("Unknowns", "unknowns"),
                                     {"Iterations", "iterations"},
                                     {"Set-up (s)", "seconds.setup"},
                                     {"Solve (s)", "seconds.solve"}}) {
    columns.push_back({{"title", title}, {"value", value}});
  }
  columns.push_back({{"title", "Peak MB a rank"}, {"value", "memory.peak_rank_bytes"}, {"scale", 1e-6}, {"digits", 0}});
  return Config::from_json({{"name", study}, {"title", study}, {"study", study}, {"column", columns}}, "");
}

}  // namespace

Json lay_out_tables(const Sweep& sweep, const Config* tables) {
  std::vector<Config> entries = tables != nullptr ? tables->one_or_many() : std::vector<Config>();
  for (std::size_t s = 0; tables == nullptr && s < sweep.studies.size(); ++s)
    entries.push_back(default_table(sweep.studies[s].first));
  Json result = Json::array();
  for (const Config& table : entries) result.push_back(lay_out_table(sweep, table, result));
  return result;
}

}  // namespace schwarzbench
