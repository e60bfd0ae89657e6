#pragma once

#include <vector>

#include "kernels/fem/discretisation.hpp"
#include "kernels/linalg/sparse_matrix.hpp"

namespace schwarzbench {

/// A mesh that is fine already, with no level of refinement or one. Its nodes are the coarse vertices and the middles
/// of the coarse edges, so it needs neither lattices nor a forest: each subdomain has one entry for each of those
/// entities, in their order, and a sparse matrix. Elements are made when they are visited.
class RowDiscretisation final : public Discretisation {
 public:
  /// With `finer`, the Galerkin operator of that one on level 0.
  RowDiscretisation(const Problem& problem, const Decomposition& parts, int levels,
                    const RowDiscretisation* finer = nullptr);

  const char* form() const override { return "sparse rows"; }
  Storage storage() const override { return Storage::rows; }
  std::unique_ptr<Discretisation> coarsened(int level) const override;
  void add_restricted(const Discretisation& below, const Vector& fine, Vector& coarse) const override;
  void add_prolonged(const Discretisation& below, const Vector& coarse, Vector& fine) const override;
  void to_hierarchical(Vector& residual) const override;
  void from_hierarchical(Vector& coefficients) const override;
  Index find_entry(int slot, const NodeKey& key) const override;
  void for_each_node(int slot, const NodeVisitor& visit) const override;
  void for_each_dirichlet_node(int slot, const NodeVisitor& visit) const override;
  Index blocks(int /*slot*/) const override { return 1; }
  void for_each_element(int slot, Index block, const ElementVisitor& visit) const override;
  void for_each_coupling(int slot, const CouplingVisitor& visit) const override;
  void integrate(Integrand integrand, Vector& load) const override;

 private:
  struct Part {
    /// Ascending, and so the vertices first.
    std::vector<Index> entities;
    Index vertices = 0;
    /// For each edge, the entries of its ends.
    std::vector<std::array<Index, 2>> parents;
    /// For each cell, the entries of its vertices and then of its edges.
    std::vector<Index> cell_entries;
    SparseMatrix matrix;
  };

  const std::vector<Index>& cells(int slot) const { return parts().cells(parts().subdomain(slot)); }
  int nodes_of_cell() const { return mesh().dim() + 1 + levels() * edge_count(mesh().dim()); }
  NodeKey key_of(Index entity) const;
  void number_nodes(int slot);
  void assemble(int slot, const RowDiscretisation* finer, std::vector<CoefficientSum>& sums);
  Copies find_copies(int slot) const;
  void apply_unsummed(int slot, const double* x, double* y) const override;
  /// Calls visit(element, the places of its vertices among the cell's nodes).
  template <class Visit>
  void visit_elements(int slot, Index place, const Visit& visit) const;

  std::vector<Part> local_;
};

}  // namespace schwarzbench
