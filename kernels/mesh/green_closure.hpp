#pragma once

#include <vector>

#include "kernels/mesh/forest.hpp"

namespace schwarzbench {

/// The conforming mesh that transition ("green") elements make of a forest.
///
/// In 2D a triangle with two or more hanging nodes is refined, repeatedly, and one with a single hanging node is
/// bisected. In 3D a tetrahedron with hanging nodes gets a node at its centroid, joined to its split faces.
struct GreenClosure {
  /// A leaf, and the elements that stand for it.
  struct Leaf {
    Index element;
    Index first_piece;
    Index pieces;
  };

  /// Refines the forest further in 2D.
  explicit GreenClosure(Forest& forest);

  /// The nodes of the forest, then the centroids.
  std::vector<Point> positions;
  /// For each centroid, its leaf in the forest.
  std::vector<Index> centroid_elements;
  std::vector<Simplex> pieces;
  std::vector<Leaf> leaves;

  Corners corners(int dim, const Simplex& piece) const;
};

/// A superset of the coarse cells that the closure can change when at most these ones are refined.
std::vector<Index> green_reach(const CoarseMesh& mesh, const std::vector<Index>& refined);

}  // namespace schwarzbench
