#include "harness/config/config.hpp"

#include <map>
#include <optional>
#include <regex>

namespace schwarzbench {
namespace {

std::optional<double> parse_duration(const std::string& text, double bare_unit) {
  const std::string number = R"(((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))";
  static const std::regex bare(number);
  static const std::regex with_days(R"((\d+)-(\d+)(?::(\d+))?(?::(\d+))?)");
  static const std::regex clock("(?:" + number + ":)?" + number + ":" + number);
  static const std::regex with_unit(number + "(d|h|min|m|s)");
  std::smatch parts;
  const auto part = [&](int k) { return std::strtod(parts.str(k).c_str(), nullptr); };
  if (std::regex_match(text, parts, bare)) return bare_unit * part(1);
  if (std::regex_match(text, parts, with_days)) return 86400 * part(1) + 3600 * part(2) + 60 * part(3) + part(4);
  if (std::regex_match(text, parts, clock)) return 3600 * part(1) + 60 * part(2) + part(3);
  static const std::map<std::string, double> units{{"d", 86400}, {"h", 3600}, {"min", 60}, {"m", 60}, {"s", 1}};
  std::optional<double> seconds;
  for (auto at = text.begin(); at != text.end(); at = parts[0].second) {
    if (!std::regex_search(at, text.end(), parts, with_unit, std::regex_constants::match_continuous)) return {};
    seconds = seconds.value_or(0) + part(1) * units.at(parts.str(2));
  }
  return seconds;
}

}  // namespace

double seconds_of(const Config& value, BareNumber bare) {
  const double bare_unit = bare == BareNumber::minutes ? 60 : 1;
  std::string text = value.is_number() ? "" : lower_case(value.text().substr(0, 60));
  std::erase(text, ' ');
  const std::optional<double> seconds =
      value.is_number() ? bare_unit * value.number() : parse_duration(text, bare_unit);
  if (!seconds) value.refuse("'{}' is not a time; write 90s, 10m, 2h, 1:30:00 or 2-12:00:00", text);
  if (!((*seconds > 0 || (*seconds == 0 && bare == BareNumber::minutes)) && *seconds < 1e8))
    value.refuse("'{}' must be a positive time of less than three years", value.key());
  return *seconds;
}

}  // namespace schwarzbench
