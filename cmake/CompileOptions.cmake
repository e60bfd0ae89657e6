# No -march: the kernels choose their instruction set at run time, so a build from a login node runs on any other.
# -Wno-psabi: SIMD packs are passed only to functions that are always inlined.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wno-psabi
                    -Wnon-virtual-dtor -Woverloaded-virtual -Wformat=2 -Wimplicit-fallthrough
                    -ffp-contract=fast "-ffile-prefix-map=${PROJECT_SOURCE_DIR}/=")
if(SCHWARZBENCH_WERROR)
  add_compile_options(-Werror)
endif()
if(SCHWARZBENCH_SANITIZE OR SCHWARZBENCH_FUZZ)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -g1)
  add_compile_definitions(_GLIBCXX_ASSERTIONS SCHWARZBENCH_SANITIZED)
  add_link_options(-fsanitize=address,undefined)
endif()
if(SCHWARZBENCH_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# Installed programs find the suite's libraries wherever the prefix moves, and modules' libraries where they were.
file(RELATIVE_PATH bin_to_lib "/${CMAKE_INSTALL_BINDIR}" "/${CMAKE_INSTALL_LIBDIR}")
set(CMAKE_INSTALL_RPATH "$ORIGIN" "$ORIGIN/${bin_to_lib}")
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

# Makes the shared library SchwarzBench::<name>.
function(add_layer name)
  add_library(schwarzbench_${name} SHARED ${ARGN})
  add_library(SchwarzBench::${name} ALIAS schwarzbench_${name})
  set_target_properties(schwarzbench_${name} PROPERTIES EXPORT_NAME ${name} VERSION ${PROJECT_VERSION}
                        SOVERSION ${PROJECT_VERSION_MAJOR})
  target_compile_features(schwarzbench_${name} PUBLIC cxx_std_20)
  target_compile_options(schwarzbench_${name} PRIVATE -fno-semantic-interposition INTERFACE -Wno-psabi)
  target_include_directories(schwarzbench_${name} PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>"
                             "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/schwarzbench>")
endfunction()
