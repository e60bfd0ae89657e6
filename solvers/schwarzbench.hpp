#pragma once

// The public API, which docs/plugins.md describes. The other headers are installed because these include them.

#include "kernels/algebra/explicit_matrix.hpp"
#include "kernels/base/errors.hpp"
#include "kernels/fem/solution.hpp"
#include "kernels/io/gmsh.hpp"
#include "kernels/linalg/cholesky.hpp"
#include "kernels/mesh/grids.hpp"
#include "solvers/adaptive/refinement.hpp"
#include "solvers/geometric/coarse_space.hpp"
#include "solvers/krylov/solver.hpp"
#include "solvers/schwarz/schwarz.hpp"
#include "solvers/spectrum/spectrum.hpp"
#include "solvers/toolkit/coarse_vectors.hpp"
#include "solvers/toolkit/constrained_solver.hpp"
#include "solvers/toolkit/eigenpairs.hpp"
#include "solvers/toolkit/overlaps.hpp"
#include "solvers/weak_overlap/assembled/overlap.hpp"
