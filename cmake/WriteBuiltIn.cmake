# Writes the definitions for harness/config/built_in.hpp. Run with cmake -P.

set(commit "unknown")
if(EXISTS "${SOURCE}/.git")
  execute_process(COMMAND git -C "${SOURCE}" rev-parse --short=12 HEAD
                  OUTPUT_VARIABLE head OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET RESULT_VARIABLE failed)
  if(NOT failed)
    set(commit "${head}")
    # Edits to the code make another build, and the hash tells one set of them from the next.
    execute_process(COMMAND git -C "${SOURCE}" diff HEAD -- kernels solvers harness cmake CMakeLists.txt
                    OUTPUT_VARIABLE edits ERROR_QUIET)
    if(NOT edits STREQUAL "")
      string(SHA1 edits "${edits}")
      string(SUBSTRING "${edits}" 0 6 edits)
      string(APPEND commit "+${edits}")
    endif()
  endif()
endif()

set(problems "")
file(GLOB files "${SOURCE}/configs/problems/*.toml")
foreach(path IN LISTS files)
  get_filename_component(name "${path}" NAME_WE)
  file(READ "${path}" text)
  string(APPEND problems "      {\"${name}\", R\"file(${text})file\"},\n")
endforeach()
file(READ "${SOURCE}/jobscripts/array.sbatch.in" template)

file(WRITE "${OUTPUT}.new" "// Written by cmake/WriteBuiltIn.cmake.
#include \"harness/config/built_in.hpp\"

namespace schwarzbench {

const std::map<std::string, std::string_view>& built_in_problems() {
  static const std::map<std::string, std::string_view> problems{
${problems}  };
  return problems;
}

std::string_view default_job_template() { return R\"file(${template})file\"; }

const BuildInfo& build_info() {
  static const BuildInfo info{\"${VERSION}\", \"${commit}\", \"${COMPILER}\", R\"file(${FLAGS})file\", R\"file(${MPIEXEC})file\"};
  return info;
}

}  // namespace schwarzbench
")
execute_process(COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${OUTPUT}.new" "${OUTPUT}")
