#pragma once

#include <tuple>

#include "kernels/io/gmsh.hpp"
#include "kernels/io/number_table.hpp"

namespace schwarzbench {

// Data from files, as far as a mesh needs them. For a piece these are collective: the first rank reads the file, and
// each gets the part around its own box.

/// A number for each of some equal boxes that fill the bounding box of the whole mesh.
class BoxTable {
 public:
  BoxTable(const std::filesystem::path& path, const std::array<int, 3>& boxes, const CoarseMesh& mesh);

  double value_at(const Point& x) const { return window_.table.values[place_in_window(box_at(x))]; }
  /// Its line in the file, and its place among all the numbers, from 1.
  std::pair<Index, GlobalIndex> origin_at(const Point& x) const;
  const std::string& notice() const { return window_.table.notice; }

 private:
  using Box = std::array<int, 3>;
  /// The numbers of the boxes from `low` to `high`.
  struct Window {
    friend auto members_of(Window& w) { return std::tie(w.low, w.high, w.table.values, w.table.lines, w.table.notice); }

    Box low{};
    Box high{};
    NumberTable table;
  };

  Box box_at(const Point& x) const;
  std::size_t place_in_file(const Box& box) const {
    return (std::size_t(box[2]) * boxes_[1] + box[1]) * boxes_[0] + box[0];
  }
  std::size_t place_in_window(const Box& box) const;
  Window window_on(const BoundingBox& region, const NumberTable& whole) const;

  int dim_;
  Box boxes_;
  BoundingBox bounds_;
  Window window_;
};

/// For a Gmsh file whose cells cover the mesh.
MeshWithValues read_values_near(const std::filesystem::path& path, const CoarseMesh& mesh);

}  // namespace schwarzbench
