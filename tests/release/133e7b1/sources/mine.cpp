#include "solvers/schwarzbench.hpp"
using namespace schwarzbench;

static LocalVectors linear_functions(const Overlap& own) {
  LocalVectors vectors(3, own.partition_of_unity);
  for (Index i = 0; i < own.size(); ++i) {
    vectors[1][i] *= own.positions[i][0];
    vectors[2][i] *= own.positions[i][1];
  }
  return vectors;
}

static const Registration registration(schwarz_plugin("linear", "1, x and y", {overlap_option()}, [](const Setup& setup) {
  const int overlap = setup.options.integer("overlap");
  return Schwarz::Parts{fixed_overlap_spaces(setup, overlap),
                        coarse_space_from(setup, Overlaps(setup.discretisation, overlap), linear_functions)};
}));
