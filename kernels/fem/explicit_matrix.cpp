#include "kernels/fem/explicit_matrix.hpp"

#include <limits>
#include <numeric>
#include <unordered_map>

#include "kernels/base/errors.hpp"
#include "kernels/fem/free_bodies.hpp"

namespace schwarzbench {
namespace {

struct GlobalTriplet {
  GlobalIndex row;
  GlobalIndex column;
  double value;
};

}  // namespace

ExplicitMatrix::ExplicitMatrix(const Discretisation& discretisation) : discretisation_(discretisation) {
  if (discretisation.comm().any(discretisation.space().owned_count() > std::numeric_limits<Index>::max() / 2)) {
    reject("a rank would have over 2^30 rows of an explicit matrix; use more ranks");
  }
  number_rows();
  assemble();
}

void ExplicitMatrix::number_rows() {
  const CoarseMesh& mesh = discretisation_.mesh();
  const VectorSpace& space = discretisation_.space();
  double extent = 0;
  for (const Point& x : mesh.data().points) extent = std::max(extent, length(x - mesh.point(0)));
  std::size_t offset = 0;
  for (int slot = 0; slot < discretisation_.parts().slots(); ++slot) {
    std::vector<std::pair<std::array<long, 3>, Index>> owned;
    discretisation_.for_each_node(slot, [&](Index entry, const NodeKey& key) {
      if (!space.owns(slot, entry)) return;
      const Point x = (1e9 / extent) * (position_of(mesh, key) - mesh.point(0));
      owned.push_back({{std::lround(x[2]), std::lround(x[1]), std::lround(x[0])}, entry});
    });
    std::sort(owned.begin(), owned.end());
    for (const auto& node : owned) entry_of_row_.push_back(offset + node.second);
    offset += space.entries(slot);
  }
}

void ExplicitMatrix::assemble() {
  const Communicator& comm = discretisation_.comm();
  const VectorSpace& space = discretisation_.space();
  const Index size = count(entry_of_row_);
  std::vector<GlobalIndex> ends = comm.gather(std::vector<GlobalIndex>{size});
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  first_row_ = ends[comm.rank()] - size;

  // Numbers from 1, so that an entry which is no unknown reads 0.
  std::vector<double> own_numbers(size);
  std::iota(own_numbers.begin(), own_numbers.end(), static_cast<double>(first_row_ + 1));
  Vector numbers = space.zeros();
  unpack(own_numbers.data(), numbers);

  std::unordered_map<GlobalIndex, Index> remote;
  std::vector<SparseMatrix::Triplet> triplets;
  const auto is_mine = [&](GlobalIndex number) { return number >= first_row_ && number < first_row_ + size; };
  const auto keep = [&](const GlobalTriplet& t) {
    auto column = static_cast<Index>(t.column - first_row_);
    if (!is_mine(t.column)) {
      const auto [at, is_new] = remote.try_emplace(t.column, size + count(remote_columns_));
      if (is_new) remote_columns_.push_back(t.column);
      column = at->second;
    }
    triplets.push_back({static_cast<Index>(t.row - first_row_), column, t.value});
  };
  std::vector<std::string> parcels(comm.size());
  for (int slot = 0; slot < discretisation_.parts().slots(); ++slot) {
    const double* number = space.part(numbers, slot);
    discretisation_.for_each_coupling(slot, [&](Index row, Index column, double value) {
      const GlobalTriplet t{static_cast<GlobalIndex>(number[row]) - 1, static_cast<GlobalIndex>(number[column]) - 1,
                            value};
      if (t.row < 0 || t.column < 0) return;
      if (is_mine(t.row)) return keep(t);
      parcels[std::upper_bound(ends.begin(), ends.end(), t.row) - ends.begin()].append(
          reinterpret_cast<const char*>(&t), sizeof t);
    });
  }
  for (const std::string& parcel : comm.all_to_all(std::move(parcels))) {
    for (std::size_t at = 0; at < parcel.size(); at += sizeof(GlobalTriplet)) {
      GlobalTriplet t{};
      std::memcpy(&t, parcel.data() + at, sizeof t);
      keep(t);
    }
  }
  const SparseMatrix summed(size, size + count(remote_columns_), std::exchange(triplets, {}));
  rows_ = SparseMatrix(summed.columns());
  rows_.reserve(summed.nonzeros());
  std::vector<std::pair<Index, double>> sorted;
  for (Index i = 0; i < size; ++i) {
    const SparseMatrix::Row row = summed.row(i);
    const double rounding = 1e-14 * row.at(i);
    sorted.clear();
    for (Index k = 0; k < row.size; ++k) {
      if (std::abs(row.values[k]) > rounding) sorted.emplace_back(row.columns[k], row.values[k]);
    }
    std::sort(sorted.begin(), sorted.end());
    for (const auto& [column, value] : sorted) rows_.push(column, value);
    rows_.finish_row();
  }
}

void ExplicitMatrix::ground() {
  if (!discretisation_.needs_ground()) return;
  for (int slot = 0; slot < discretisation_.parts().slots(); ++slot) {
    const std::size_t offset = discretisation_.space().first_place(slot);
    const std::vector<Index> first = discretisation_.first_copies(slot);
    const auto row_of = [&](Index vertex) {
      const std::size_t entry = offset + first[discretisation_.find_entry(slot, NodeKey::of_vertex(vertex))];
      return static_cast<Index>(std::find(entry_of_row_.begin(), entry_of_row_.end(), entry) - entry_of_row_.begin());
    };
    ground_share(discretisation_, slot, row_of, rows_);
  }
}

std::vector<double> ExplicitMatrix::pack(const Vector& v) const {
  std::vector<double> values(entry_of_row_.size());
  for (std::size_t row = 0; row < values.size(); ++row) values[row] = v[entry_of_row_[row]];
  return values;
}

void ExplicitMatrix::unpack(const double* values, Vector& v) const {
  discretisation_.space().set_zero(v);
  for (std::size_t row = 0; row < entry_of_row_.size(); ++row) v[entry_of_row_[row]] = values[row];
  discretisation_.sum_copies(v);
}

SparseMatrix ExplicitMatrix::gather() const {
  if (discretisation_.unknowns() > std::numeric_limits<Index>::max()) reject("one rank cannot hold over 2^31 rows");
  std::vector<SparseMatrix::Triplet> triplets;
  for (Index i = 0; i < rows_.rows(); ++i) {
    const SparseMatrix::Row row = rows_.row(i);
    for (Index k = 0; k < row.size; ++k) {
      triplets.push_back(
          {static_cast<Index>(first_row_ + i), static_cast<Index>(global_column(row.columns[k])), row.values[k]});
    }
  }
  const Index size = discretisation_.comm().rank() == 0 ? static_cast<Index>(discretisation_.unknowns()) : 0;
  return {size, size, discretisation_.comm().gather(triplets, false)};
}

}  // namespace schwarzbench
