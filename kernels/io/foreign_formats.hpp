#pragma once

#include <string>
#include <string_view>

namespace schwarzbench {

/// Rejects a mesh or geometry in another program's format, by its name and with a command that converts it. Anything
/// else passes.
void reject_foreign_format(std::string_view bytes, const std::string& name);

}  // namespace schwarzbench
