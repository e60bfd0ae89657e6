#include "kernels/pieces/deal.hpp"
#include "tests/support/models.hpp"

namespace schwarzbench {
namespace {

TEST(Pieces, KnowTheBoundaryOffTheirRimAndRefuseToBeReadBeyondIt) {
  for (const int dim : {2, 3}) {
    const CoarseMesh whole = irregular_mesh(dim, dim == 2 ? 12 : 6, 1);
    const Partition partition = partition_mesh(whole, PartitionRule::parse("metis:16"));
    PieceCutter cutter(whole.data(), partition);
    for (int subdomain = 0; subdomain < partition.parts; subdomain += 3) {
      MeshData data = cutter.cut({subdomain, subdomain + 1}, 2).mesh;
      data.known_valid = true;  // the checks would need the other pieces
      const CoarseMesh piece(std::move(data));
      EXPECT_LT(piece.cell_count(), whole.cell_count());
      Index before = no_index;
      for (Index entity = 0; entity < piece.entity_count(); ++entity) {
        Simplex vertices = piece.vertices_of(entity);
        for (int v = 0; v < piece.size_of(entity); ++v) vertices[v] = piece.vertex_number(vertices[v]);
        const Index same = whole.find_entity(vertices);
        ASSERT_GT(same, std::exchange(before, same)) << "entities keep their order";
        ASSERT_EQ(piece.is_boundary_facet(entity), piece.is_inner(entity) && whole.is_boundary_facet(same));
        ASSERT_TRUE(!piece.is_inner(entity) || piece.cells_around(entity).size() == whole.cells_around(same).size());
      }
      const std::vector<Index> collar = piece.widen(piece.piece()->own_cells);
      EXPECT_THROW(piece.widen(collar), RunError);
    }
  }
}

}  // namespace

}  // namespace schwarzbench
