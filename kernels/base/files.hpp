#pragma once

#include <filesystem>
#include <string>

namespace schwarzbench {

/// The bytes of a regular file. Rejects one that is missing, unreadable or larger than the limit.
std::string read_file(const std::filesystem::path& path, std::uintmax_t limit_in_mib);

/// Drops a byte-order mark, turns UTF-16 into UTF-8, and ends lines with a line feed if they end with a carriage return
/// alone. Anything else passes unchanged.
std::string decode_text(std::string bytes, const std::string& name);

/// Writes beside the file and renames, so that a reader sees the old content or all of the new.
void write_file(const std::filesystem::path& path, std::string_view content, bool flush_to_disk = false);
void make_folder(const std::filesystem::path& path);

/// A file name, or any other text, as one word of a shell command.
std::string quote_shell(std::string_view text);

}  // namespace schwarzbench
