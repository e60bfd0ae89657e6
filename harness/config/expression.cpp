#include "harness/config/expression.hpp"

#include <muParser.h>

#include <atomic>
#include <numbers>

namespace schwarzbench {
namespace {

class Evaluator {
 public:
  Evaluator(const std::string& text, std::optional<double> time) {
    parser_.DefineVar("x", &x_[0]);  // NOLINT(readability-container-data-pointer)
    parser_.DefineVar("y", &x_[1]);
    parser_.DefineVar("z", &x_[2]);
    parser_.DefineConst("pi", std::numbers::pi);
    parser_.DefineConst("_pi", std::numbers::pi);
    if (time) parser_.DefineConst("t", *time);
    parser_.SetExpr(text);
  }
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;
  ~Evaluator() = default;

  double operator()(const Point& x) {
    x_ = x;
    return parser_.Eval();
  }
  const mu::Parser& parser() const { return parser_; }

 private:
  mu::Parser parser_;
  Point x_{};
};

struct Expression {
  std::string text;
  std::optional<double> time;
  std::string description;
  std::uint64_t serial;

  /// A parser holds its variables and its stack, so each thread keeps its own, in a small cache.
  double operator()(const Point& x) const {
    thread_local std::array<std::pair<std::uint64_t, std::unique_ptr<Evaluator>>, 128> cache;
    auto& [held, evaluator] = cache[serial % cache.size()];
    if (held != serial) {
      evaluator = std::make_unique<Evaluator>(text, time);
      held = serial;
    }
    const double value = (*evaluator)(x);
    if (!std::isfinite(value)) {
      reject(
          "{} gives {} at ({:g}, {:g}, {:g}); look for a division by zero, or a root or logarithm of a negative number",
          description, std::isnan(value) ? "NaN" : "an infinite value", x[0], x[1], x[2]);
    }
    return value;
  }
};

bool has_assignment(std::string_view text) {
  for (std::size_t at = text.find('='); at != std::string_view::npos; at = text.find('=', at + 2)) {
    const bool compares = text.substr(at).starts_with("==") ||
                          (at > 0 && std::string_view("<>!").find(text[at - 1]) != std::string_view::npos);
    if (!compares) return true;
  }
  return false;
}

}  // namespace

Field make_field(const Config& value, std::optional<double> time) {
  if (value.is_number()) {
    if (!std::isfinite(value.number())) value.refuse("'{}' is NaN or infinite; give a finite number", value.key());
    return value.number();
  }
  if (!value.is_text())
    value.refuse("'{}' must be a number, or an expression in quotes such as \"1 + x^2\"", value.key());
  static std::atomic<std::uint64_t> serials = 0;
  Expression expression{lower_case(value.text()), time,
                        fmt::format("{}: {} = \"{}\"", value.origin(), value.key(), value.text().substr(0, 200)),
                        ++serials};
  if (expression.text.size() > 4000) value.refuse("'{}' is longer than the limit of 4,000 characters", value.key());
  if (has_assignment(expression.text)) reject("{} has a single =; write == to compare", expression.description);
  std::replace(expression.text.begin(), expression.text.end(), '\n', ' ');
  try {
    Evaluator evaluator(expression.text, time);
    evaluator({});
    if (evaluator.parser().GetNumResults() != 1)
      reject("{} is a list; write decimals with a point", expression.description);
    if (evaluator.parser().GetUsedVar().empty()) return expression({});
  } catch (const mu::ParserError& error) {
    reject("{} is not a valid expression: {} Use x, y, z{} and pi, with * for every product", expression.description,
           error.GetMsg(), time ? ", t" : "");
  }
  return Field(std::move(expression));
}

}  // namespace schwarzbench
