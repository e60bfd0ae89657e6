#include "solvers/api/options.hpp"

#include "kernels/base/errors.hpp"

namespace schwarzbench {

Option Option::choice(std::string name, std::vector<std::string> choices, std::string help) {
  const std::string initial = choices.at(0);
  return {std::move(name), Type::choice, initial, std::move(help), std::move(choices)};
}

Option Option::integer(std::string name, GlobalIndex initial, GlobalIndex lowest, GlobalIndex highest,
                       std::string help) {
  return {std::move(name), Type::integer, initial, std::move(help), {}, double(lowest), double(highest)};
}

Option Option::integer_or_auto(std::string name, GlobalIndex lowest, GlobalIndex highest, std::string help) {
  return {std::move(name), Type::integer, "auto", std::move(help), {}, double(lowest), double(highest)};
}

Option Option::real(std::string name, double initial, double lowest, double highest, std::string help) {
  return {std::move(name), Type::real, initial, std::move(help), {}, lowest, highest};
}

Option Option::text(std::string name, std::string initial, std::string help) {
  return {std::move(name), Type::text, std::move(initial), std::move(help), {}};
}

Option Option::file(std::string name, std::string help) {
  return {std::move(name), Type::file, std::string(), std::move(help), {}};
}

Option Option::points(std::string name, std::string help) {
  return {std::move(name), Type::points, std::vector<Point>(), std::move(help), {}};
}

OptionValue Option::checked(const OptionValue& value) const {
  const auto* word = std::get_if<std::string>(&value);
  const auto* whole = std::get_if<GlobalIndex>(&value);
  const auto* fraction = std::get_if<double>(&value);
  const auto in_range = [&](double number) { return number >= lowest && number <= highest; };
  switch (type) {
    case Type::choice:
      if (word == nullptr) reject("'{}' must be one of: {}", name, join(choices));
      if (!is_among(lower_case(*word), choices)) {
        reject("'{}' cannot be '{}'; {}", name, *word, suggest(*word, choices));
      }
      return lower_case(*word);
    case Type::integer: {
      const bool may_be_auto = std::holds_alternative<std::string>(initial);
      if (may_be_auto && word != nullptr && lower_case(*word) == "auto") return initial;
      if (whole == nullptr || !in_range(double(*whole)))
        reject("'{}' must be {}a whole number from {:.0f} to {:.0f}", name, may_be_auto ? "auto or " : "", lowest,
               highest);
      return value;
    }
    case Type::real: {
      const double number = whole != nullptr ? double(*whole) : fraction != nullptr ? *fraction : std::nan("");
      if (!in_range(number)) reject("'{}' must be a number from {:g} to {:g}", name, lowest, highest);
      return number;
    }
    case Type::points:
      if (!std::holds_alternative<std::vector<Point>>(value))
        reject("'{}' must be a list of points, like [[0.25, 0.5], [0.5, 0.5]]", name);
      return value;
    default:
      if (word == nullptr) reject("'{}' must be text; put it in quotes", name);
      return value;
  }
}

Options::Options(const std::vector<Option>& declared, const OptionValues& given) {
  std::vector<std::string> names;
  for (const Option& option : declared) {
    const auto found = given.find(option.name);
    values_[option.name] = found == given.end() ? option.initial : option.checked(found->second);
    names.push_back(option.name);
  }
  for (const auto& entry : given) {
    if (!has(entry.first)) reject("unknown option '{}'; {}", entry.first, suggest(entry.first, names));
  }
}

void Options::undeclared(const std::string& name) {
  fail("a plug-in reads the option '{}', which it has not declared with that type", name);
}

}  // namespace schwarzbench
