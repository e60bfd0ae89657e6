// Any PETSc preconditioner, inside PETSc's own Krylov method.

#include <petscksp.h>

#include "kernels/base/errors.hpp"
#include "kernels/fem/explicit_matrix.hpp"
#include "solvers/krylov/krylov.hpp"

namespace schwarzbench {
namespace {

void check(PetscErrorCode code) {
  if (code == 0) return;
  const char* general = nullptr;
  char* specific = nullptr;
  PetscErrorMessage(code, &general, &specific);
  const char* text = specific != nullptr && *specific != 0 ? specific : general != nullptr ? general : "unknown error";
  if (code == PETSC_ERR_ARG_UNKNOWN_TYPE || code == PETSC_ERR_ARG_OUTOFRANGE)
    reject("PETSc: {}; check petsc-options", text);
  fail("PETSc: {}", text);
}

template <class Handle, PetscErrorCode (*Destroy)(Handle*)>
struct Owned {
  Owned() = default;
  ~Owned() { Destroy(&handle); }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;

  Handle handle = nullptr;
};

void start_petsc() {
  PetscBool started = PETSC_FALSE;
  PetscInitialized(&started);
  if (started == PETSC_TRUE) return;
  // Each process starts PETSc alone, so that a solver may use any communicator.
  PETSC_COMM_WORLD = MPI_COMM_SELF;
  check(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr));
  check(PetscInitializeNoArguments());
  check(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
}

/// While it lives, PETSc reads these options in place of the program's.
class UsingOptions {
 public:
  explicit UsingOptions(PetscOptions options) { check(PetscOptionsPush(options)); }
  ~UsingOptions() { PetscOptionsPop(); }
  UsingOptions(const UsingOptions&) = delete;
  UsingOptions& operator=(const UsingOptions&) = delete;
};

class Petsc final : public Preconditioner {
 public:
  explicit Petsc(const Setup& setup) : numbering_(*setup.matrix) {
    if (setup.discretisation.unknowns() == 0) return;
    if (setup.discretisation.unknowns() > PETSC_MAX_INT)
      reject("this PETSc has 32-bit indices, too few for {} unknowns", setup.discretisation.unknowns());
    const double start = wall_seconds();
    start_petsc();
    MPI_Comm comm = setup.discretisation.comm().handle();
    copy_matrix(comm);
    setup.statistics.conversion_seconds = wall_seconds() - start;

    check(PetscOptionsCreate(&options_.handle));
    check(PetscOptionsInsertString(options_.handle, setup.options.text("petsc-options").c_str()));
    const UsingOptions in_use(options_.handle);
    check(KSPCreate(comm, &solver_.handle));
    check(KSPSetOperators(solver_.handle, matrix_.handle, matrix_.handle));
    check(KSPSetType(solver_.handle, setup.options.text("symmetric") == "yes" ? KSPCG : KSPFGMRES));
    check(KSPSetNormType(solver_.handle, KSP_NORM_UNPRECONDITIONED));
    check(KSPSetFromOptions(solver_.handle));
    check(KSPSetUp(solver_.handle));
    check(KSPSetUpOnBlocks(solver_.handle));
    PetscInt unused = 0;
    char** names = nullptr;
    char** values = nullptr;
    check(PetscOptionsLeftGet(options_.handle, &unused, &names, &values));
    for (PetscInt i = 0; i < unused; ++i)
      setup.statistics.notices.push_back(fmt::format("warning: PETSc's set-up did not use -{}", names[i]));
    check(PetscOptionsLeftRestore(options_.handle, &unused, &names, &values));
  }

  void apply(const Vector& r, Vector& z) const override {
    if (solver_.handle == nullptr) return;
    PC preconditioner = nullptr;
    check(KSPGetPC(solver_.handle, &preconditioner));
    through(r, z, [&] { return PCApply(preconditioner, right_.handle, solution_.handle); });
  }

  bool solve(const Vector& b, Vector& x, const KrylovSettings& settings, KrylovResult& result) const override {
    if (solver_.handle == nullptr) return false;
    check(KSPSetTolerances(solver_.handle, settings.tolerance, 0, PETSC_DEFAULT, settings.max_iterations));
    check(KSPSetResidualHistory(solver_.handle, nullptr, std::min(settings.max_iterations, 100000) + 1, PETSC_TRUE));
    const double start = wall_seconds();
    double solving = 0;
    through(b, x, [&] {
      const double loaded = wall_seconds();
      const PetscErrorCode code = KSPSolve(solver_.handle, right_.handle, solution_.handle);
      solving = wall_seconds() - loaded;
      return code;
    });
    result.conversion_seconds = wall_seconds() - start - solving;
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    PetscInt iterations = 0;
    PetscInt recorded = 0;
    const PetscReal* norms = nullptr;
    check(KSPGetConvergedReason(solver_.handle, &reason));
    check(KSPGetIterationNumber(solver_.handle, &iterations));
    check(KSPGetResidualHistory(solver_.handle, &norms, &recorded));
    result.iterations = static_cast<int>(iterations);
    for (PetscInt k = 1; k < recorded; ++k) result.history.push_back(norms[k] / norms[0]);
    using Status = KrylovResult::Status;
    result.status = reason > 0                   ? Status::converged
                    : reason == KSP_DIVERGED_ITS ? Status::not_converged
                                                 : Status::failed;
    if (result.status == Status::failed)
      result.message = fmt::format("PETSc stopped with {}", KSPConvergedReasons[reason]);
    return true;
  }

 private:
  void copy_matrix(MPI_Comm comm) {
    const SparseMatrix& rows = numbering_.rows();
    std::vector<PetscInt> starts{0};
    std::vector<PetscInt> columns;
    for (Index i = 0; i < rows.rows(); ++i) {
      for (Index k = 0; k < rows.row(i).size; ++k)
        columns.push_back(static_cast<PetscInt>(numbering_.global_column(rows.row(i).columns[k])));
      starts.push_back(static_cast<PetscInt>(columns.size()));
    }
    const double* values = rows.rows() > 0 ? rows.row(0).values : nullptr;
    check(MatCreate(comm, &matrix_.handle));
    check(MatSetSizes(matrix_.handle, rows.rows(), rows.rows(), PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetType(matrix_.handle, MATAIJ));
    check(MatSeqAIJSetPreallocationCSR(matrix_.handle, starts.data(), columns.data(), values));
    check(MatMPIAIJSetPreallocationCSR(matrix_.handle, starts.data(), columns.data(), values));
    check(MatSetOption(matrix_.handle, MAT_SPD, PETSC_TRUE));
    check(MatCreateVecs(matrix_.handle, &solution_.handle, &right_.handle));
  }

  template <class Call>
  void through(const Vector& from, Vector& to, const Call& call) const {
    const UsingOptions in_use(options_.handle);
    const std::vector<double> packed = numbering_.pack(from);
    PetscScalar* values = nullptr;
    check(VecGetArray(right_.handle, &values));
    std::copy(packed.begin(), packed.end(), values);
    check(VecRestoreArray(right_.handle, &values));
    check(call());
    check(VecGetArray(solution_.handle, &values));
    numbering_.unpack(values, to);
    check(VecRestoreArray(solution_.handle, &values));
  }

  const ExplicitMatrix& numbering_;
  Owned<PetscOptions, PetscOptionsDestroy> options_;
  Owned<Mat, MatDestroy> matrix_;
  Owned<Vec, VecDestroy> right_;
  Owned<Vec, VecDestroy> solution_;
  Owned<KSP, KSPDestroy> solver_;
};

const Registration registration({
    .name = "petsc",
    .summary = "peer: a PETSc preconditioner in PETSc's Krylov method; use ranks, not threads",
    .options = {Option::text("petsc-options", "-pc_type gamg", "as on PETSc's command line"),
                Option::choice("symmetric", {"yes", "no"},
                               "whether those options give a symmetric preconditioner: CG if so, else FGMRES")},
    .traits =
        [](const Options& options) {
          return Traits{.symmetric = options.text("symmetric") == "yes", .rank_independent = false};
        },
    .build = construct<Petsc>,
    .needs_matrix = true,
    .bytes_per_unknown = [](const Options&, const ProblemSize& size) { return 250.0 * size.dim; },
    .library = fmt::format("PETSc {}.{}.{}", PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR, PETSC_VERSION_SUBMINOR),
});

}  // namespace
}  // namespace schwarzbench
