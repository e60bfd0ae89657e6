#include "harness/run/posed_piece.hpp"

#include "kernels/pieces/deal.hpp"
#include "kernels/pieces/grid_piece.hpp"
#include "kernels/pieces/uniform_refinement.hpp"

namespace schwarzbench {
namespace {

/// Sets `cells` once the mesh has been read.
MeshPiece piece_from_first(const Communicator& comm, Case& inputs, int layers, Index& cells) {
  MeshData whole;
  cells = comm.decide<Index>([&] {
    whole = inputs.make_mesh();
    return std::vector{count(whole.cells)};
  })[0];
  inputs.settle_partition(cells, comm.size(), thread_count(), &comm);
  Partition partition{inputs.subdomains(), {}};
  comm.on_first([&] {
    const std::optional<PartitionRule> rule = inputs.partition_rule();
    partition = rule ? partition_mesh(whole, *rule) : inputs.partition_from_file();
  });
  return deal_pieces(comm, std::move(whole), partition, layers);
}

/// A grid is made in place if every rank can do so.
MeshPiece make_mesh_piece(const Communicator& comm, Case& inputs, int layers, Index& cells) {
  const std::optional<GridPlan> grid = inputs.grid_plan();
  if (!grid || !inputs.partition_file().empty()) return piece_from_first(comm, inputs, layers, cells);
  cells = grid->cell_count();
  inputs.settle_partition(cells, comm.size(), thread_count());
  const IndexRange own = Subdomains(comm, inputs.subdomains()).subdomains_of(comm.rank());
  std::optional<MeshPiece> piece = grid_piece(*grid, *inputs.partition_rule(), own, layers);
  if (comm.any(!piece)) return piece_from_first(comm, inputs, layers, cells);
  piece->mesh.piece->comm = &comm;
  return std::move(*piece);
}

}  // namespace

PosedPiece pose_on_pieces(const Communicator& comm, Case& inputs, double time, int layers) {
  // A grid has no fault of its own, so a large one is not worth making whole for the sake of a message.
  constexpr Index small_grid = 100000;
  PosedPiece posed;
  Index cells = 0;
  try {
    comm.together([&] {
      MeshPiece piece = make_mesh_piece(comm, inputs, layers, cells);
      if (const int levels = inputs.settings().integer("coarse-levels"); levels > 0)
        piece = refine_uniformly(CoarseMesh(std::move(piece.mesh)), std::move(piece.partition), levels, layers);
      posed.given_cells = cells;
      posed.partition = std::move(piece.partition);
      posed.problem = std::make_unique<Problem>(inputs.pose(CoarseMesh(std::move(piece.mesh)), time));
    });
  } catch (const InputError&) {
    // The pieces find every fault, but which of several comes first depends on the cut.
    if (cells > 0 && (cells <= small_grid || !inputs.settings().text("mesh").empty()))
      comm.on_first([&] { inputs.make_problem(time); });
    throw;
  }
  return posed;
}

}  // namespace schwarzbench
