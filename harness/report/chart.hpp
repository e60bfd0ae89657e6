#pragma once

#include <array>
#include <string>
#include <vector>

#include "harness/report/document.hpp"

namespace schwarzbench {

/// A chart of lines or points, which becomes a Figure.
struct Chart {
  struct Series {
    std::string label;
    /// x, y, and the ends of y's error bar.
    std::vector<std::array<double, 4>> points{};
    bool dashed = false;
    bool joined = true;
    /// Takes the colour of the series before it.
    bool companion = false;
    /// Open marks, of the shape of the series before it.
    bool open = false;

    void add(double x, double y) { points.push_back({x, y, y, y}); }
  };

  /// Adds nothing if there is no point.
  void add_to(Document& document, const std::string& name, const std::string& title) const;

  std::string x_label;
  std::string y_label;
  bool log_x = false;
  bool log_y = false;
  /// Lines of gnuplot that come last before the plot.
  std::string settings{};
  std::vector<Series> series{};
};

/// A colour-blind-safe colour or a shade of grey, as gnuplot writes it.
std::string series_colour(std::size_t number, bool grey = false);

/// In inches: a column of a two-column page.
inline constexpr double column_width = 3.3;

/// Labels for a logarithmic axis. gnuplot labels only the powers of ten, too few for a short range.
std::string log_ticks(char axis, double low, double high);

}  // namespace schwarzbench
