#include "harness/config/case.hpp"
#include "harness/config/expression.hpp"
#include "harness/config/groups.hpp"

namespace schwarzbench {
namespace {

std::vector<Field> read_coefficient(const Config& value, int dim) {
  const auto field = [](const Config& item) { return make_field(item, std::nullopt); };
  if (!value.is_list()) return {field(value)};
  const std::vector<Config>& rows = value.list();
  const bool full = !rows.empty() && rows[0].is_list();
  const auto fits = [&](const Config& row) { return row.is_list() == full && (!full || count(row.list()) == dim); };
  if (count(rows) != dim || !std::all_of(rows.begin(), rows.end(), fits)) {
    value.refuse("the mesh is {0}D, so a tensor coefficient is {0} diagonal values or {0} rows of {0}", dim);
  }
  std::vector<Field> tensor{1.0, 1.0, 1.0, 0.0, 0.0, 0.0};
  for (int i = 0; i < dim; ++i) {
    tensor[i] = field(full ? rows[i].list()[i] : rows[i]);
    for (int j = 0; full && j < i; ++j) {
      const Config& upper = rows[j].list()[i];
      const Config& lower = rows[i].list()[j];
      tensor[2 + i + j] = field(upper);
      const bool equal =
          upper.to_json() == lower.to_json() ||
          (tensor[2 + i + j].is_constant() && field(lower).is_constant() && tensor[2 + i + j]({}) == field(lower)({}));
      if (!equal)
        lower.refuse(
            "the coefficient is not symmetric; write the same in row {0}, column {1} as in row {1}, column {0}", i + 1,
            j + 1);
    }
  }
  return tensor;
}

Material read_material(const Config& table, Material material, int dim, double time) {
  if (const Config* coefficient = table.find("coefficient")) {
    material.coefficient = read_coefficient(*coefficient, dim);
    material.origin = coefficient->origin() + ": the coefficient";
    if (material.is_constant()) material.coefficient_at(dim, {});
  }
  if (const Config* source = table.find("source")) material.source = make_field(*source, time);
  return material;
}

std::vector<const MeshGroup*> pointers_to(const std::vector<MeshGroup>& groups) {
  std::vector<const MeshGroup*> list;
  list.reserve(groups.size());
  for (const MeshGroup& group : groups) list.push_back(&group);
  return list;
}

void add_boundary(const Config& entry, const MeshGroup& group, const CoarseMesh& mesh, double time, ProblemData& data) {
  entry.allow_keys({"dirichlet", "neumann"});
  if (entry.entries().size() != 1)
    entry.refuse("the boundary '{}' needs exactly one of 'dirichlet' and 'neumann'", entry.key());
  const Config& given = entry.entries()[0];
  for (const Simplex& vertices : group.facets) {
    const Index facet = mesh.find_entity(vertices);
    if (facet == no_index)
      entry.refuse(
          "the boundary '{}' has an element that is no side of a cell; embed it in the geometry and mesh again",
          entry.key());
    data.facet_conditions.emplace_back(facet, count(data.conditions));
  }
  data.conditions.push_back(
      {given.name() == "dirichlet" ? BoundaryCondition::Kind::dirichlet : BoundaryCondition::Kind::neumann,
       make_field(given, time)});
}

}  // namespace

ProblemData read_physics(const Config& inputs, const CoarseMesh& mesh, double time) {
  ProblemData data;
  data.materials = {read_material(inputs, {.source = 1.0}, mesh.dim(), time)};
  data.material_of_cell.resize(mesh.cell_count());
  for (const auto& [entry, group] :
       entries_by_group(inputs.find("materials"), pointers_to(mesh.data().cell_groups), "material")) {
    entry.allow_keys({"coefficient", "source"});
    for (const Index cell : group->cells) data.material_of_cell[cell] = count(data.materials);
    data.materials.push_back(read_material(entry, data.materials[0], mesh.dim(), time));
  }
  if (const Config* exact = inputs.find("exact")) data.exact = make_field(*exact, time);
  const Config* boundaries = inputs.find("boundaries");
  if (const Config* everywhere = inputs.find("dirichlet"); everywhere != nullptr || boundaries == nullptr) {
    data.set_whole_boundary(mesh, {BoundaryCondition::Kind::dirichlet,
                                   everywhere != nullptr ? make_field(*everywhere, time) : data.exact.value_or(0.0)});
  }
  for (const auto& [entry, group] : entries_by_group(boundaries, pointers_to(mesh.data().facet_groups), "boundary"))
    add_boundary(entry, *group, mesh, time, data);
  return data;
}

}  // namespace schwarzbench
