#include "kernels/io/gmsh.hpp"

#include <algorithm>
#include <map>

#include "kernels/base/files.hpp"
#include "kernels/io/gmsh_sections.hpp"

namespace schwarzbench {
namespace {

/// Turns tags into positions, drops what no cell uses, and merges the cells that are listed once for each group.
class MeshBuilder {
 public:
  MeshBuilder(GmshContents contents, const GmshScanner& in, const std::string& name)
      : contents_(std::move(contents)), in_(in), name_(name) {}

  MeshData build() {
    mesh_.dim = 0;
    for (const GmshContents::Element& element : contents_.elements) mesh_.dim = std::max(mesh_.dim, element.dim);
    if (mesh_.dim < 2)
      reject(
          "{} has no triangles or tetrahedra; Gmsh saves only physical groups if there are any, so add a Physical "
          "Surface or Volume",
          name_);
    number_nodes();
    std::map<Simplex, Index> known;
    std::array<std::map<int, MeshGroup>, 2> groups;  // of facets, of cells
    std::size_t memberships = 0;
    for (const GmshContents::Element& element : contents_.elements) {
      if (element.dim < mesh_.dim - 1) continue;
      Simplex vertices{no_index, no_index, no_index, no_index};
      for (int v = 0; v <= element.dim; ++v) vertices[v] = number_[node_of(element, v)];
      const Simplex sorted = sorted_subset(vertices, full_mask(element.dim));
      if (sorted[0] == no_index) continue;
      const bool is_cell = element.dim == mesh_.dim;
      if (is_cell && known.try_emplace(sorted, count(mesh_.cells)).second) {
        if (mesh_.dim == 2) check_plane(element, vertices);
        mesh_.cells.push_back(sorted);
        mesh_.cell_labels.push_back(element.tag);
      }
      for (const int signed_number : contents_.groups_of_owner[{element.dim, element.owner}]) {
        if (++memberships > 100 * contents_.elements.size())
          reject("{}: the limit is 100 physical groups an element, on average", name_);
        const auto number = static_cast<int>(std::abs(GlobalIndex{signed_number}));  // the sign is an orientation
        MeshGroup& group = groups[is_cell ? 1 : 0][number];
        is_cell ? group.cells.push_back(known[sorted]) : group.facets.push_back(sorted);
      }
    }
    for (const int of_cells : {0, 1}) {
      for (auto& [number, group] : groups[of_cells]) {
        group.number = number;
        group.name = contents_.names[{mesh_.dim - 1 + of_cells, number}];
        (of_cells != 0 ? mesh_.cell_groups : mesh_.facet_groups).push_back(std::move(group));
      }
    }
    for (Point& x : mesh_.points) x[2] = mesh_.dim == 2 ? 0 : x[2];
    if (contents_.curved)
      mesh_.notices.emplace_back("the mesh has second-order or higher cells, which are read by their corners");
    return std::move(mesh_);
  }

 private:
  std::size_t node_of(const GmshContents::Element& element, int v) const {
    const auto& nodes = contents_.nodes;
    const auto found = std::partition_point(nodes.begin(), nodes.end(),
                                            [&](const auto& node) { return node.first < element.nodes[v]; });
    if (found == nodes.end() || found->first != element.nodes[v]) {
      reject("{}: element {} names node {}, which is not in $Nodes; export the mesh again", in_.place(element.position),
             element.tag, element.nodes[v]);
    }
    return found - nodes.begin();
  }

  void number_nodes() {
    auto& nodes = contents_.nodes;
    std::sort(nodes.begin(), nodes.end());
    for (std::size_t n = 1; n < nodes.size(); ++n) {
      if (nodes[n].first == nodes[n - 1].first && nodes[n] != nodes[n - 1])
        reject("{}: node {} is given twice, at different places", name_, nodes[n].first);
    }
    number_.assign(nodes.size(), no_index);
    for (const GmshContents::Element& element : contents_.elements) {
      for (int v = 0; element.dim == mesh_.dim && v <= mesh_.dim; ++v) number_[node_of(element, v)] = 0;
    }
    for (std::size_t n = 0; n < nodes.size(); ++n) {
      if (number_[n] == no_index) continue;
      number_[n] = count(mesh_.points);
      mesh_.points.push_back(nodes[n].second);
      extent_ = std::max(extent_, length(nodes[n].second - mesh_.points[0]));
    }
  }

  void check_plane(const GmshContents::Element& element, const Simplex& vertices) const {
    for (int v = 0; v < 3; ++v) {
      if (std::abs(mesh_.points[vertices[v]][2] - mesh_.points[0][2]) <= 1e-6 * extent_) continue;
      reject(
          "{}: element {} leaves the plane of constant z, so this is a curved surface or a tilted one; draw a 2D mesh "
          "in the xy plane, or mesh the volume with gmsh -3",
          in_.place(element.position), element.tag);
    }
  }

  GmshContents contents_;
  const GmshScanner& in_;
  const std::string& name_;
  MeshData mesh_;
  std::vector<Index> number_;
  double extent_ = 0;
};

}  // namespace

CoarseMesh parse_gmsh(std::string bytes, const std::string& name) {
  bytes = decode_text(std::move(bytes), name);
  GmshScanner in(bytes, name);
  MeshData data = MeshBuilder(read_gmsh_sections(in), in, name).build();
  try {
    return CoarseMesh(std::move(data));
  } catch (const InputError& error) {
    reject("{}: {}", name, error.what());
  }
}

CoarseMesh read_gmsh(const std::filesystem::path& path) {
  return parse_gmsh(read_file(path, mesh_file_limit_mib), path.string());
}

}  // namespace schwarzbench
