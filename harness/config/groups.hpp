#pragma once

#include <vector>

#include "harness/config/config.hpp"
#include "kernels/mesh/coarse_mesh.hpp"

namespace schwarzbench {

/// An entry of `materials` or `boundaries`, with the group of the mesh that it names.
struct GroupEntry {
  Config entry;
  const MeshGroup* group;
};

/// The entries of a table, which may be null, in their order. A name matches exactly, or else as a number, or else in
/// any letter case; an override that spells it another way adds to the earlier entry. Rejects a name that matches no
/// group or several, and a group that does not hold all that the file gave it.
std::vector<GroupEntry> entries_by_group(const Config* table, const std::vector<const MeshGroup*>& groups,
                                         const char* kind);

}  // namespace schwarzbench
