#include "solvers/substructuring/multilevel_extension.hpp"

#include <numeric>

namespace schwarzbench {

MultilevelExtension::MultilevelExtension(const Substructure& part, Settings settings)
    : part_(part),
      settings_(settings),
      coarse_interior_(part.interior.begin(),
                       part.interior.begin() + Substructure::leading(part.interior, part.hierarchy->coarsest().rows())),
      coarse_factor_(part.hierarchy->coarsest().principal_submatrix(coarse_interior_)),
      correction_(part.size()) {
  for (const LevelHierarchy::Level& level : part.hierarchy->levels()) {
    Work& work = work_.emplace_back();
    for (Index i = 0; settings.sweeps > 0 && i < count(level.active); ++i) {
      if (!part.is_boundary(level.active[i])) work.rows.push_back(i);
    }
    work.right = work.smoothed = std::vector<double>(work.rows.size());
  }
  make_projections();
}

// The mixed mass matrix of a level is the restriction of the next finer one's, and its row sums are the lumped mass.
// A node whose hat no finer level changes keeps its own value, so Q is the identity on the finest level.
void MultilevelExtension::make_projections() {
  const Index places = count(part_.boundary);
  const auto& levels = part_.hierarchy->levels();
  projections_.assign(levels.size() + 1, SparseMatrix(places));
  SparseMatrix mass = part_.boundary_mass;
  std::vector<bool> changed(places);
  RowAccumulator sum(places);
  for (Index l = count(levels);; --l) {
    for (Index place = 0; place < mass.rows(); ++place) {
      const SparseMatrix::Row row = mass.row(place);
      const double lumped = std::accumulate(row.values, row.values + row.size, 0.0);
      settings_.bpx&& changed[place] && lumped > 0 ? sum.add(row, 1 / lumped) : sum.add(place, 1);
      sum.finish_row(projections_[l]);
    }
    if (l == 0) return;
    const Index coarse_places = Substructure::leading(part_.boundary, levels[l - 1].first_new);
    std::vector<SparseMatrix::Triplet> triplets;
    for (Index place = 0; settings_.bpx && place < mass.rows(); ++place) {
      const SparseMatrix::Row row = mass.row(place);
      const auto add_row = [&](Index target, double weight) {
        for (Index k = 0; k < row.size; ++k) triplets.push_back({target, row.columns[k], weight * row.values[k]});
      };
      if (place < coarse_places) add_row(place, 1);
      const SparseMatrix::Row parents = part_.hierarchy->interpolation().row(part_.boundary[place]);
      for (Index k = 0; place >= coarse_places && k < parents.size; ++k) {
        changed[part_.boundary_place[parents.columns[k]]] = true;
        add_row(part_.boundary_place[parents.columns[k]], parents.values[k]);
      }
    }
    mass = SparseMatrix(coarse_places, places, triplets);
  }
}

void MultilevelExtension::smooth(Index l, bool forward, bool with_right, double* u) const {
  const LevelHierarchy::Level& level = part_.hierarchy->levels()[l];
  const Work& work = work_[l];
  for (int sweep = 0; sweep < settings_.sweeps; ++sweep) {
    for (Index step = 0, size = count(work.rows); step < size; ++step) {
      const Index k = forward ? step : size - 1 - step;
      const Index i = work.rows[k];
      u[level.active[i]] += level.inverse_diagonal[i] * ((with_right ? work.right[k] : 0) - level.rows[i].dot(u));
    }
  }
}

std::vector<double> MultilevelExtension::descend(std::vector<double>& residual) const {
  const LevelHierarchy& hierarchy = *part_.hierarchy;
  std::vector<double> result(part_.boundary.size());
  const auto take_boundary = [&](const SparseMatrix& projection) {
    for (Index place = 0; place < projection.rows(); ++place)
      projection.row(place).add_to(std::exchange(residual[part_.boundary[place]], 0), result.data());
  };
  for (Index l = count(work_) - 1; l >= 0; --l) {
    const LevelHierarchy::Level& level = hierarchy.levels()[l];
    Work& work = work_[l];
    for (Index k = 0; k < count(work.rows); ++k) work.right[k] = residual[level.active[work.rows[k]]];
    smooth(l, false, true, correction_.data());
    for (Index k = 0; k < count(work.rows); ++k) {
      work.smoothed[k] = std::exchange(correction_[level.active[work.rows[k]]], 0);
      level.rows[work.rows[k]].add_to(-work.smoothed[k], residual.data());
    }
    take_boundary(projections_[l + 1]);
    hierarchy.restrict_from(level, residual.data());
  }
  coarse_right_.assign(residual.begin(), residual.begin() + hierarchy.coarsest().rows());
  if (settings_.harmonic) {
    std::vector<double> solution = coarse_right_;
    coarse_factor_.solve_on(coarse_interior_, solution);
    for (const Index node : coarse_interior_) hierarchy.coarsest().row(node).add_to(-solution[node], residual.data());
  } else {
    double total = 0;
    for (const Index node : coarse_interior_) total += residual[node];
    for (Index place = 0; place < projections_[0].rows(); ++place)
      residual[part_.boundary[place]] += total / projections_[0].rows();
  }
  take_boundary(projections_[0]);
  return result;
}

void MultilevelExtension::ascend(const double* boundary_values, bool finish_cycle, std::vector<double>& u) const {
  const LevelHierarchy& hierarchy = *part_.hierarchy;
  const auto set_boundary = [&](const SparseMatrix& projection) {
    for (Index place = 0; place < projection.rows(); ++place) {
      u[part_.boundary[place]] = boundary_values != nullptr ? projection.row(place).dot(boundary_values) : 0;
    }
  };
  std::vector<double> right(hierarchy.coarsest().rows());
  std::fill_n(u.begin(), right.size(), 0);
  set_boundary(projections_[0]);
  const double mean =
      settings_.harmonic ? 0 : std::accumulate(u.begin(), u.begin() + count(right), 0.0) / projections_[0].rows();
  for (const Index node : coarse_interior_) {
    right[node] = (finish_cycle ? coarse_right_[node] : 0) -
                  (settings_.harmonic ? hierarchy.coarsest().row(node).dot(u.data()) : 0);
  }
  coarse_factor_.solve_on(coarse_interior_, right);
  for (const Index node : coarse_interior_) u[node] = right[node] + mean;
  for (Index l = 0; l < count(work_); ++l) {
    const LevelHierarchy::Level& level = hierarchy.levels()[l];
    hierarchy.interpolate_to(level, u.data());
    set_boundary(projections_[l + 1]);
    for (Index k = 0; finish_cycle && k < count(work_[l].rows); ++k)
      u[level.active[work_[l].rows[k]]] += work_[l].smoothed[k];
    smooth(l, true, finish_cycle, u.data());
  }
}

}  // namespace schwarzbench
