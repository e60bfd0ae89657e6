#pragma once

#include "solvers/adaptive/refinement.hpp"

namespace schwarzbench {

/// Collective: how the interpolation error or the points refine the coarse cells, before any grading. The ranks take
/// the cells in turn, and each gets the shape of its own, and the number of leaves of all.
MeshShape mark_a_priori(const Communicator& comm, const Problem& problem, const Refinement& refinement,
                        std::vector<double>& leaves);
inline int marking_rank(const Communicator& comm, Index cell) { return cell % comm.size(); }

/// Rejects more elements than the refinement has room for.
void check_size(const Refinement& refinement, double elements);

}  // namespace schwarzbench
