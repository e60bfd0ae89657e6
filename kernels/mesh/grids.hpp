#pragma once

#include <string>
#include <vector>

#include "kernels/mesh/coarse_mesh.hpp"

namespace schwarzbench {

/// The built-in coarse meshes:
///  - crossed: m×m squares of the unit square, each cut by both diagonals;
///  - rising: the same, cut by the rising diagonal;
///  - kuhn: m³ cubes of the unit cube, each of six tetrahedra;
///  - l-shape: rising, less the lower right quarter;
///  - dam: 3m×m squares of (0,3)×(0,1), less the foundation (1,2)×(0.8,1);
///  - two-squares: Haase's mesh of (0,1)×(0,½), whatever m;
///  - wall-layer: 16×20 rectangles of (0,4)×(0,1), each row 1.5 times as high as the one below, whatever m.
/// The first three have the boundary groups left, right, bottom and top (front and back too in 3D), and the cell
/// groups even and odd, a 4×4(×4) chequerboard. The dam has upstream and downstream.
MeshData make_grid(const std::string& name, int m);
/// One of the first three on a box from the origin, with these cells along its sides and of these lengths.
MeshData make_box_grid(const std::string& name, const std::array<int, 3>& cells, const Point& size);
const std::vector<std::string>& grid_names();

/// The number of cells of make_grid, without making it.
double grid_cell_count(const std::string& name, int m);

}  // namespace schwarzbench
