#include "harness/config/groups.hpp"

#include <algorithm>

namespace schwarzbench {
namespace {

std::string name_of(const MeshGroup& group) { return group.name.empty() ? std::to_string(group.number) : group.name; }

const MeshGroup& find_group(const Config& entry, const std::vector<const MeshGroup*>& groups, const char* kind) {
  for (const bool by_number : {false, true}) {
    for (const MeshGroup* group : groups) {
      if (!entry.key().empty() && (by_number ? std::to_string(group->number) : group->name) == entry.key())
        return *group;
    }
  }
  const MeshGroup* similar = nullptr;
  std::vector<std::string> names;
  for (const MeshGroup* group : groups) {
    names.push_back(name_of(*group));
    if (Config::normalised(names.back()) != entry.name()) continue;
    if (similar != nullptr && similar->name != group->name)
      entry.refuse("'{}' could be the {} group '{}' or '{}'; write one of them exactly", entry.key(), kind,
                   similar->name, group->name);
    if (similar == nullptr) similar = group;
  }
  if (similar != nullptr) return *similar;
  if (groups.empty())
    entry.refuse("the mesh has no {} group '{}', nor any other; add physical groups in Gmsh", kind, entry.key());
  entry.refuse("the mesh has no {} group '{}'; {}", kind, entry.key(), suggest(entry.key(), names));
}

void check_whole(const Config& entry, const MeshGroup& group, const char* kind) {
  if (group.loose > 0) {
    entry.refuse(
        "{} elements of the {} group '{}' touch no cell, so their data would be lost; embed that part in the geometry "
        "(Curve{{...}} In Surface{{...}}, or BooleanFragments) and mesh again, or take it out of the group",
        group.loose, kind, name_of(group));
  }
  if (group.only_listed) {
    entry.refuse(
        "the mesh lists the {} group '{}' but puts no element in it, as MSH 2.2 does with \"Save all elements\" "
        "(Mesh.SaveAll, -save_all); export it without that option, or as MSH 4.1",
        kind, group.name);
  }
}

std::string file_of(const Config& entry) { return entry.origin().substr(0, entry.origin().rfind(':')); }

}  // namespace

std::vector<GroupEntry> entries_by_group(const Config* table, const std::vector<const MeshGroup*>& groups,
                                         const char* kind) {
  std::vector<GroupEntry> found;
  if (table == nullptr) return found;
  for (const Config& entry : table->entries()) {
    const MeshGroup& group = find_group(entry, groups, kind);
    check_whole(entry, group, kind);
    const auto earlier = std::ranges::find_if(
        found, [&](const GroupEntry& other) { return other.group == &group && other.entry.name() == entry.name(); });
    if (earlier == found.end()) {
      found.push_back({entry, &group});
    } else if (entry.origin() != Config::stored_origin && file_of(entry) == file_of(earlier->entry)) {
      entry.refuse("'{}' is given twice, in different spellings; remove one", entry.key());
    } else {
      earlier->entry.merge(entry);
    }
  }
  return found;
}

}  // namespace schwarzbench
