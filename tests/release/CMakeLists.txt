# Builds the released sources, unchanged, against an installation. tests/release/check.sh runs it.
cmake_minimum_required(VERSION 3.20)
project(ReleasedSources LANGUAGES CXX)
find_package(SchwarzBench 0.1 REQUIRED)

add_subdirectory(e441b99/sources)
add_library(fixed_overlap MODULE e441b99/sources/fixed_overlap.cpp)
add_executable(api_names api_names.cpp)
foreach(target fixed_overlap api_names)
  target_link_libraries(${target} PRIVATE SchwarzBench::solvers)
endforeach()
