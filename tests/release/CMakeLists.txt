# Builds the released sources, unchanged, against an installation. tests/release/check.sh runs it.
cmake_minimum_required(VERSION 3.20)
project(ReleasedSources LANGUAGES CXX)
find_package(SchwarzBench 0.1 REQUIRED)

add_subdirectory(e441b99/sources)
link_libraries(SchwarzBench::solvers)
add_library(fixed_overlap MODULE e441b99/sources/fixed_overlap.cpp)
foreach(plugin neumann_modes mine bddc)
  add_library(${plugin} MODULE 133e7b1/sources/${plugin}.cpp)
endforeach()
add_executable(api_names api_names.cpp)
add_executable(toolkit_names toolkit_names.cpp)
