#include "solvers/smoothers/line_smoother.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/algebra/coarse_share.hpp"

namespace schwarzbench {

/// Finds and factorises the lines of one subdomain. Unknowns go by their first entries.
class LineSmoother::Builder {
 public:
  Builder(const Discretisation& level, int slot, double unit)
      : unit_(unit), first_(level.first_copies(slot)), unknowns_(first_.size()) {
    level.for_each_coupling(slot,
                            [&](Index row, Index column, double value) { note(first_[row], first_[column], value); });
    const EntryLists& interface = level.interface_entries(slot);
    for (Index joint = 0; joint < interface.size(); ++joint) {
      joint_entries.push_back(interface[joint][0]);
      unknowns_[interface[joint][0]].joint_after = joint + 1;
    }
    keep_mutual_links();
  }

  /// Returns the subdomain's share of the matrix on the joints.
  SparseMatrix factorise(Part& part) {
    part.nodes = Buffer<Node>(first_.size());
    part.eliminated = Buffer<double>(first_.size());
    next_ = part.nodes.data();
    // What is left after the first pass are closed loops, which are cut where they are met.
    for (const bool loops : {false, true}) {
      for (Index entry = 0; entry < count(first_); ++entry) {
        Unknown& unknown = unknowns_[entry];
        if (first_[entry] != entry || unknown.joint_after != 0 || unknown.done) continue;
        if (continues(unknown.links[0])) std::swap(unknown.links[0], unknown.links[1]);
        if (loops) unknown.links[0] = {};
        if (!continues(unknown.links[0])) part.runs.push_back(eliminate_run(entry));
      }
    }
    for (Index joint = 0; joint < count(joint_entries); ++joint) {
      const Unknown& unknown = unknowns_[joint_entries[joint]];
      double diagonal = unknown.row_sum;
      for (const Link& link : unknown.links) {
        diagonal -= link.weight;
        if (link.weight > 0 && !continues(link)) on_joints_.push_back({joint, joint_of(link), -link.weight});
      }
      on_joints_.push_back({joint, joint, diagonal});
    }
    return {count(joint_entries), count(joint_entries), on_joints_};
  }

  std::vector<Index> joint_entries;

 private:
  /// To another unknown, by −a_ij. A weight of zero means none.
  struct Link {
    Index to;
    double weight;
  };
  struct Unknown {
    std::array<Link, 2> links;
    double row_sum;
    /// One more than its place among the joints, or zero.
    Index joint_after;
    bool done;
  };

  /// Keeps the two strongest couplings of each row. Copies of a node each bring a part of one.
  void note(Index row, Index column, double value) {
    if (row == no_index || column == no_index) return;
    Unknown& unknown = unknowns_[row];
    unknown.row_sum += std::abs(value);
    if (value >= 0) return;
    auto& [stronger, weaker] = unknown.links;
    if (stronger.to == column) {
      stronger.weight -= value;
    } else if (weaker.to == column) {
      weaker.weight -= value;
    } else if (-value > weaker.weight) {
      weaker = {column, -value};
    }
    if (weaker.weight > stronger.weight) std::swap(stronger, weaker);
  }

  void keep_mutual_links() {
    for (Index entry = 0; entry < count(first_); ++entry) {
      for (Link& link : unknowns_[entry].links) {
        if (link.weight == 0) continue;
        const Unknown& other = unknowns_[link.to];
        const Link& back = other.links[other.links[0].to == entry ? 0 : 1];
        const double weight = back.to == entry ? std::min(link.weight, back.weight) : 0;
        link.weight = weight >= strong_share * std::min(unknowns_[entry].row_sum, other.row_sum) ? weight : 0;
      }
    }
  }

  bool continues(const Link& link) const { return link.weight > 0 && unknowns_[link.to].joint_after == 0; }
  Index joint_of(const Link& link) const { return link.weight > 0 ? unknowns_[link.to].joint_after - 1 : no_index; }

  /// From an end, whose first link leads to a joint or nowhere.
  Run eliminate_run(Index entry) {
    Link behind = unknowns_[entry].links[0];
    Link ahead = unknowns_[entry].links[1];
    Run run{0, joint_of(behind), no_index};
    // Gaussian elimination along the run. `fill` is the coupling that it has made between the first joint and the
    // current node, and `taken` what the last pivot takes off the next diagonal.
    double fill = behind.weight;
    double taken = 0;
    double from_first = 0;
    for (;;) {
      Unknown& unknown = unknowns_[entry];
      unknown.done = true;
      if (continues(ahead) && unknowns_[ahead.to].done) ahead = {};
      const double inverse = 1 / (unknown.row_sum - behind.weight - ahead.weight - taken);
      *next_++ = {entry, static_cast<float>(ahead.weight * inverse), static_cast<float>(fill * inverse),
                  static_cast<float>(inverse * unit_)};
      ++run.size;
      from_first += fill * fill * inverse;
      taken = ahead.weight * ahead.weight * inverse;
      // The fill decays along the line, and would soon be a slow, subnormal number.
      fill = fill * inverse > 1e-20 ? fill * ahead.weight * inverse : 0;
      if (!continues(ahead)) break;
      const std::array<Link, 2>& links = unknowns_[ahead.to].links;
      behind = ahead;
      ahead = links[links[0].to == entry && links[0].weight > 0 ? 1 : 0];
      entry = behind.to;
    }
    run.last_joint = joint_of(ahead);
    if (run.first_joint != no_index) on_joints_.push_back({run.first_joint, run.first_joint, -from_first});
    if (run.last_joint != no_index) on_joints_.push_back({run.last_joint, run.last_joint, -taken});
    if (run.last_joint != no_index && fill > 0)
      on_joints_.insert(on_joints_.end(),
                        {{run.first_joint, run.last_joint, -fill}, {run.last_joint, run.first_joint, -fill}});
    return run;
  }

  double unit_;
  std::vector<Index> first_;
  Buffer<Unknown> unknowns_;
  Node* next_ = nullptr;
  std::vector<SparseMatrix::Triplet> on_joints_;
};

LineSmoother::LineSmoother(const Setup& setup)
    : level_(setup.level), unit_(level_.stiffness_scale()), parts_(level_.parts().slots()) {
  std::vector<CoarseShare> shares(parts_.size());
  std::vector<std::vector<Index>> entries(parts_.size());
  level_.parts().build_slots([&](int slot) {
    Builder builder(level_, slot, unit_);
    shares[slot].matrix = builder.factorise(parts_[slot]);
    entries[slot] = std::move(builder.joint_entries);
  });
  std::vector<std::vector<GlobalIndex>> names = names_at(level_, entries);
  for (int slot = 0; slot < count(shares); ++slot) shares[slot].names = std::move(names[slot]);
  // Chains have no fill, so CHOLMOD suits far more of them than it does of a mesh.
  joints_ = std::make_unique<CoarseSolver>(
      level_.comm(), std::move(shares),
      CoarseSettings{.method = setup.coarse_method, .direct_limit = 1000000, .cycles = 1, .is_main = false},
      setup.statistics);
}

void LineSmoother::start(double step, const Vector& b, Vector& x) const {
  level_.space().set_zero(x);
  add_correction(step, b, x);
}

void LineSmoother::smooth(double step, const Vector& b, Vector& x, Vector& scratch) const {
  level_.residual(b, x, scratch);
  add_correction(step, scratch, x);
}

// L⁻¹ along the runs and onto their joints, the solve on the joints, and L⁻ᵀ D⁻¹ back along the runs.
void LineSmoother::add_correction(double step, const Vector& r, Vector& x) const {
  const VectorSpace& space = level_.space();
  parallel_for(count(parts_), [&](int slot) {
    const double* right = space.part(r, slot);
    const std::span<double> joints = joints_->values(slot);
    const EntryLists& interface = level_.interface_entries(slot);
    for (Index j = 0; j < interface.size(); ++j)
      joints[j] = space.owns(slot, interface[j][0]) ? step * right[interface[j][0]] : 0;
    const Node* node = parts_[slot].nodes.data();
    double* y = parts_[slot].eliminated.data();
    for (const Run& run : parts_[slot].runs) {
      double carried = 0;
      double to_first = 0;
      for (const Node* const end = node + run.size; node != end; ++node) {
        const double value = *y++ = step * right[node->entry] + carried;
        carried = node->to_next * value;
        to_first += node->to_first * value;
      }
      if (run.first_joint != no_index) joints[run.first_joint] += to_first;
      if (run.last_joint != no_index) joints[run.last_joint] += carried;
    }
  });
  joints_->solve();
  parallel_for(count(parts_), [&](int slot) {
    double* solution = space.part(x, slot);
    const std::span<const double> joints = joints_->values(slot);
    const EntryLists& interface = level_.interface_entries(slot);
    for (Index j = 0; j < interface.size(); ++j) solution[interface[j][0]] += joints[j];
    const double per_unit = 1 / unit_;
    const Node* nodes = parts_[slot].nodes.data();
    const double* y = parts_[slot].eliminated.data();
    for (const Run& run : parts_[slot].runs) {
      const double first = run.first_joint != no_index ? joints[run.first_joint] : 0;
      double value = run.last_joint != no_index ? joints[run.last_joint] : 0;
      for (Index k = run.size - 1; k >= 0; --k) {
        value = (nodes[k].inverse_pivot * per_unit * y[k] + nodes[k].to_first * first) + nodes[k].to_next * value;
        solution[nodes[k].entry] += value;
      }
      nodes += run.size;
      y += run.size;
    }
    level_.copy_from_first(slot, solution);
  });
}

}  // namespace schwarzbench
