#pragma once

#include "kernels/base/types.hpp"

namespace schwarzbench {

inline constexpr int max_levels = 30;
/// Barycentric coordinates are whole multiples of 1 / whole_weight.
inline constexpr std::uint32_t whole_weight = 1U << static_cast<unsigned>(max_levels);

/// The name of a node, on which a rank's subdomains agree; deliver() translates it for another's. On a mesh it is the
/// coarse entity that the node lies inside, and its weights for that entity's first vertices.
struct NodeKey {
  Index entity = no_index;
  std::array<std::uint32_t, 3> weights{};

  static NodeKey of_vertex(Index vertex) { return {vertex, {whole_weight, 0, 0}}; }
  bool operator==(const NodeKey&) const = default;
  bool operator<(const NodeKey& other) const {
    return entity != other.entity ? entity < other.entity : weights < other.weights;
  }
};

struct NodeKeyHash {
  std::size_t operator()(const NodeKey& key) const {
    const std::uint64_t first = (std::uint64_t{static_cast<std::uint32_t>(key.entity)} << 32U) | key.weights[0];
    return mix_bits(mix_bits(first) + ((std::uint64_t{key.weights[1]} << 32U) | key.weights[2]));
  }
};

}  // namespace schwarzbench
