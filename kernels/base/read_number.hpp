#pragma once

#include <charconv>

namespace schwarzbench {

/// What std::from_chars does for a double, through the C library and whatever the locale.
std::from_chars_result read_double_by_strtod(const char* first, const char* last, double& value);

/// std::from_chars, which libc++ before 20 has for integers alone.
template <class Number>
std::from_chars_result read_number(const char* first, const char* last, Number& value) {
  if constexpr (requires { std::from_chars(first, last, value); }) {
    return std::from_chars(first, last, value);
  } else {
    return read_double_by_strtod(first, last, value);
  }
}

}  // namespace schwarzbench
