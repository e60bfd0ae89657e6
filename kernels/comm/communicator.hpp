#pragma once

#include <mpi.h>

#include <cstring>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "kernels/base/types.hpp"

namespace schwarzbench {

/// What this rank has sent.
struct Traffic {
  GlobalIndex messages = 0;
  GlobalIndex bytes = 0;
  GlobalIndex reductions = 0;
  GlobalIndex reduced_bytes = 0;
  /// Between subdomains, on one rank or not: the traffic of a run with one subdomain a rank.
  GlobalIndex subdomain_messages = 0;
  GlobalIndex subdomain_bytes = 0;
  GlobalIndex subdomain_values = 0;
};

/// A private duplicate of an MPI communicator. Every call but the accessors is collective.
class Communicator {
 public:
  explicit Communicator(MPI_Comm parent);
  ~Communicator();
  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;

  MPI_Comm handle() const { return handle_; }
  int rank() const { return rank_; }
  int size() const { return size_; }
  int ranks_on_node() const { return ranks_on_node_; }
  Traffic& traffic() const { return traffic_; }

  void barrier() const;
  /// Exact, and so independent of the rank count, where one rank alone gives each entry.
  void sum(std::span<double> values) const;
  void sum(std::span<GlobalIndex> values) const;
  GlobalIndex sum(GlobalIndex value) const;
  double max(double value) const;
  double min(double value) const { return -max(-value); }
  bool any(bool value) const { return sum(GlobalIndex{value ? 1 : 0}) > 0; }
  void broadcast(std::string& text, int root) const;

  /// Sends parcels[r] to rank r, and returns what each rank sent here.
  std::vector<std::string> all_to_all(std::vector<std::string> parcels) const;

  /// Every rank's items, in rank order, on all ranks or on the first alone.
  template <class T>
  std::vector<T> gather(const std::vector<T>& mine, bool everywhere = true) const {
    std::vector<std::string> parcels(size_);
    for (int r = 0; r < (everywhere ? size_ : 1); ++r) {
      parcels[r].assign(reinterpret_cast<const char*>(mine.data()), mine.size() * sizeof(T));
    }
    std::vector<T> all;
    for (const std::string& parcel : all_to_all(std::move(parcels))) {
      if (parcel.empty()) continue;
      const std::size_t first = all.size();
      all.resize(first + parcel.size() / sizeof(T));
      std::memcpy(static_cast<void*>(all.data() + first), parcel.data(), parcel.size());
    }
    return all;
  }

  /// Runs work that does not communicate. If it throws on any rank, the same error is thrown on all.
  void together(const std::function<void()>& work) const;

 private:
  void reduce(void* values, std::size_t size, MPI_Datatype type, MPI_Op operation) const;

  MPI_Comm handle_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
  int ranks_on_node_ = 1;
  mutable Traffic traffic_;
};

/// One contributor's terms of a sum of vectors. No index means 0, 1, 2, ...
struct Terms {
  std::vector<Index> indices;
  std::vector<double> values;
};

/// Sums the terms of all ranks in fixed point, so that the result is the same however they are dealt to ranks.
std::vector<double> reproducible_sum(const Communicator& comm, Index size, const std::vector<Terms>& terms);

}  // namespace schwarzbench
