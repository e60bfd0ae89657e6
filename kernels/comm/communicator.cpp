#include "kernels/comm/communicator.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "kernels/base/errors.hpp"

namespace schwarzbench {
namespace {

/// Takes a rank that is sound out of the work of together(). It is no std::exception, so that nothing else catches it.
struct FailureElsewhere {
  int rank;
};

}  // namespace

Communicator::Communicator(MPI_Comm parent) {
  MPI_Comm_dup(parent, &handle_);
  MPI_Comm_rank(handle_, &rank_);
  MPI_Comm_size(handle_, &size_);
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(handle_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm_size(node, &ranks_on_node_);
  MPI_Comm_free(&node);
}

Communicator::Communicator(MPI_Comm owned, const Communicator& parent) : handle_(owned), traffic_(parent.traffic_) {
  MPI_Comm_rank(handle_, &rank_);
  MPI_Comm_size(handle_, &size_);
  ranks_on_node_ = std::min(size_, parent.ranks_on_node_);
}

std::unique_ptr<Communicator> Communicator::split(int colour) const {
  heed_failures();
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split(handle_, colour < 0 ? MPI_UNDEFINED : colour, rank_, &part);
  return std::unique_ptr<Communicator>(colour < 0 ? nullptr : new Communicator(part, *this));
}

Communicator::~Communicator() {
  int finalised = 0;
  MPI_Finalized(&finalised);
  if (finalised == 0) MPI_Comm_free(&handle_);
}

void Communicator::barrier() const {
  heed_failures();
  MPI_Barrier(handle_);
}

void Communicator::reduce(void* values, std::size_t size, MPI_Datatype type, MPI_Op operation) const {
  ++traffic_->reductions;
  traffic_->reduced_bytes += static_cast<GlobalIndex>(size * sizeof(double));
  if (size_ == 1 || size == 0) return;
  heed_failures();
  const Waiting waiting(*traffic_);
  MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(size), type, operation, handle_);
}

void Communicator::sum(std::span<double> values) const { reduce(values.data(), values.size(), MPI_DOUBLE, MPI_SUM); }

void Communicator::sum(std::span<GlobalIndex> values) const {
  reduce(values.data(), values.size(), MPI_INT64_T, MPI_SUM);
}

GlobalIndex Communicator::sum(GlobalIndex value) const {
  reduce(&value, 1, MPI_INT64_T, MPI_SUM);
  return value;
}

GlobalIndex Communicator::sum_below(GlobalIndex value) const {
  heed_failures();
  const Waiting waiting(*traffic_);
  GlobalIndex up_to_here = 0;
  MPI_Scan(&value, &up_to_here, 1, MPI_INT64_T, MPI_SUM, handle_);
  return up_to_here - value;
}

GlobalIndex Communicator::max_below(GlobalIndex value) const {
  heed_failures();
  const Waiting waiting(*traffic_);
  GlobalIndex largest = 0;
  MPI_Exscan(&value, &largest, 1, MPI_INT64_T, MPI_MAX, handle_);
  return rank_ > 0 ? largest : std::numeric_limits<GlobalIndex>::min();
}

void Communicator::max(std::span<double> values) const { reduce(values.data(), values.size(), MPI_DOUBLE, MPI_MAX); }

double Communicator::max(double value) const {
  reduce(&value, 1, MPI_DOUBLE, MPI_MAX);
  return value;
}

void Communicator::broadcast(std::string& text, int root) const {
  heed_failures();
  int size = count(text);
  MPI_Bcast(&size, 1, MPI_INT, root, handle_);
  text.resize(size);
  heed_failures();
  MPI_Bcast(text.data(), size, MPI_CHAR, root, handle_);
}

// The nonblocking consensus of Hoefler, Siebert and Lumsdaine (2010): a rank whose synchronous sends have all been
// received enters a barrier, so when that completes no message is left.
ByRank<GlobalIndex> Communicator::announce(const ByRank<GlobalIndex>& sizes) const {
  // A rank may begin the next round while another still probes in this one.
  const int tag = 3 + static_cast<int>(announcements_++ % 2);
  std::vector<MPI_Request> sends;
  sends.reserve(sizes.size());
  for (const auto& [rank, size] : sizes) MPI_Issend(&size, 1, MPI_INT64_T, rank, tag, handle_, &sends.emplace_back());
  std::vector<MPI_Status> statuses(sends.size());
  MPI_Request barrier = MPI_REQUEST_NULL;
  ByRank<GlobalIndex> expected;
  for (int done = 0; done == 0;) {
    int flag = 0;
    MPI_Status status{};
    MPI_Iprobe(MPI_ANY_SOURCE, tag, handle_, &flag, &status);
    if (flag != 0) {
      MPI_Recv(&expected[status.MPI_SOURCE], 1, MPI_INT64_T, status.MPI_SOURCE, tag, handle_, MPI_STATUS_IGNORE);
    } else if (barrier != MPI_REQUEST_NULL) {
      MPI_Test(&barrier, &done, MPI_STATUS_IGNORE);
    } else {
      MPI_Testall(count(sends), sends.data(), &flag, statuses.data());
      if (flag != 0) MPI_Ibarrier(handle_, &barrier);
    }
  }
  return expected;
}

// The sizes go first, so that a rank which runs out of memory fails before any payload is on its way.
ByRank<std::string> Communicator::exchange(ByRank<std::string> parcels) const {
  std::erase_if(parcels, [](const auto& parcel) { return parcel.second.empty(); });
  if (size_ == 1) return parcels;
  const Waiting waiting(*traffic_);
  auto own = parcels.extract(rank_);
  ByRank<GlobalIndex> sizes;
  for (const auto& [rank, bytes] : parcels) sizes[rank] = static_cast<GlobalIndex>(bytes.size());
  heed_failures();
  ByRank<std::string> received;
  for (const auto& [rank, size] : announce(sizes)) received[rank].resize(size);
  heed_failures();
  std::vector<MPI_Request> requests;
  const auto post = [&](const auto& start, ByRank<std::string>& buffers) {
    constexpr std::size_t most = 1 << 30;  // MPI counts are ints
    for (auto& [rank, bytes] : buffers) {
      for (std::size_t at = 0; at < bytes.size(); at += most)
        start(&bytes[at], static_cast<int>(std::min(most, bytes.size() - at)), MPI_CHAR, rank, 0, handle_,
              &requests.emplace_back());
    }
  };
  post(MPI_Irecv, received);
  post(MPI_Isend, parcels);
  std::vector<MPI_Status> statuses(requests.size());
  MPI_Waitall(count(requests), requests.data(), statuses.data());
  received.insert(std::move(own));
  return received;
}

std::vector<std::string> Communicator::all_to_all(std::vector<std::string> parcels) const {
  ByRank<std::string> sent;
  for (int rank = 0; rank < size_; ++rank) sent[rank] = std::exchange(parcels[rank], {});
  for (auto& [rank, bytes] : exchange(std::move(sent))) parcels[rank] = std::move(bytes);
  return parcels;
}

void Communicator::gather_items(const void* mine, std::size_t items, std::size_t item_bytes, bool everywhere,
                                const std::function<void*(std::size_t)>& make_room) const {
  const Waiting waiting(*traffic_);
  auto total = static_cast<GlobalIndex>(items);
  heed_failures();
  MPI_Allreduce(MPI_IN_PLACE, &total, 1, MPI_INT64_T, MPI_SUM, handle_);
  if (total > std::numeric_limits<int>::max()) fail("{} items are too many to gather on one rank", total);
  const bool receives = everywhere || rank_ == 0;
  void* all = receives ? make_room(total) : nullptr;
  std::vector<int> counts(receives ? size_ : 0);
  std::vector<int> starts(counts.size());
  const auto my_items = static_cast<int>(items);
  heed_failures();
  if (everywhere) {
    MPI_Allgather(&my_items, 1, MPI_INT, counts.data(), 1, MPI_INT, handle_);
  } else {
    MPI_Gather(&my_items, 1, MPI_INT, counts.data(), 1, MPI_INT, 0, handle_);
  }
  std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
  MPI_Datatype item = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(static_cast<int>(item_bytes), MPI_BYTE, &item);
  MPI_Type_commit(&item);
  if (everywhere) {
    MPI_Allgatherv(mine, my_items, item, all, counts.data(), starts.data(), item, handle_);
  } else {
    MPI_Gatherv(mine, my_items, item, all, counts.data(), starts.data(), item, 0, handle_);
  }
  MPI_Type_free(&item);
}

int Communicator::first_failure(bool failed) const {
  int first = failed ? rank_ : size_;
  if (size_ > 1) MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, handle_);
  return first;
}

void Communicator::heed_failures() const {
  if (!inside_together_) return;
  if (const int first = first_failure(false); first < size_) throw FailureElsewhere{first};
}

// A rank that throws goes straight to one first_failure(), and meets the others at whichever is their next.
void Communicator::together(const std::function<void()>& work) const {
  if (inside_together_) {
    work();
    heed_failures();
    return;
  }
  std::string message;  // its first letter is the kind of error
  int first_failed = size_;
  inside_together_ = true;
  try {
    work();
  } catch (const FailureElsewhere& failure) {
    first_failed = failure.rank;
  } catch (const InputError& error) {
    message = std::string("I") + error.what();
  } catch (const std::bad_alloc&) {
    message = "Rout of memory; use fewer levels or more nodes";
  } catch (const std::exception& error) {
    message = std::string("R") + error.what();
  } catch (...) {
    message = "Ran exception of an unknown type";
  }
  inside_together_ = false;
  if (first_failed == size_) {
    const Waiting waiting(*traffic_);
    first_failed = first_failure(!message.empty());
  }
  if (first_failed == size_) return;
  const GlobalIndex failures = sum(GlobalIndex{message.empty() ? 0 : 1});
  broadcast(message, first_failed);
  std::string text = message.substr(1);
  if (failures < size_) text += fmt::format(" (on {} of {} ranks, first on rank {})", failures, size_, first_failed);
  if (message[0] == 'I') throw InputError(text);
  throw RunError(text);
}

// The other ranks throw too, so that together() has no reason to name the first.
void Communicator::on_first(const std::function<void()>& work) const {
  std::string refusal;
  together([&] {
    try {
      if (rank_ == 0) work();
    } catch (const InputError& error) {
      refusal = error.what();
    }
  });
  if (!any(!refusal.empty())) return;
  broadcast(refusal, 0);
  throw InputError(refusal);
}

std::vector<double> reproducible_sum(const Communicator& comm, Index size, const std::vector<Terms>& terms) {
  double largest = 0;
  for (const Terms& part : terms) {
    for (const double value : part.values) {
      largest = std::isnan(value) ? std::numeric_limits<double>::infinity() : std::max(largest, std::abs(value));
    }
  }
  largest = comm.max(largest);
  std::vector<double> result(size, std::isinf(largest) ? std::numeric_limits<double>::quiet_NaN() : 0.0);
  if (std::isinf(largest) || largest < 1e-280) return result;

  // Two 40-bit words a value leave room for 2^22 terms in each sum.
  constexpr double word = 0x1p40;
  const double scale = std::ldexp(word, -std::ilogb(largest) - 1);
  std::vector<GlobalIndex> words(2 * result.size());
  for (const Terms& part : terms) {
    for (std::size_t i = 0; i < part.values.size(); ++i) {
      const std::size_t at = part.indices.empty() ? i : part.indices[i];
      const double scaled = part.values[i] * scale;
      const auto high = static_cast<GlobalIndex>(scaled);
      words[2 * at] += high;
      words[2 * at + 1] += static_cast<GlobalIndex>((scaled - static_cast<double>(high)) * word);
    }
  }
  comm.sum(words);
  for (std::size_t i = 0; i < result.size(); ++i) {
    result[i] = (static_cast<double>(words[2 * i]) + static_cast<double>(words[2 * i + 1]) / word) / scale;
  }
  return result;
}

}  // namespace schwarzbench
