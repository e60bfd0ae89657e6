"""Subspace corrections, conjugate gradients, and eigenvalues."""

from collections.abc import Callable, Sequence

import numpy as np
import scipy.linalg
from scipy import sparse
from scipy.sparse.linalg import splu

from .fem import Matrix
from .mesh import Flags, Reals

Operator = Callable[[Reals], Reals]


def inverse(matrix: Matrix) -> Operator:
    if matrix.shape[0] == 0:
        return lambda r: r
    factor = splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return lambda r: np.asarray(factor.solve(r))


def selection(chosen: Flags) -> Matrix:
    """R^T for the hats of some unknowns."""
    return sparse.identity(len(chosen), format="csr")[:, chosen]


def correction(prolongation: Matrix, solve: Operator) -> Operator:
    return lambda r: np.asarray(prolongation @ solve(prolongation.T @ r))


def galerkin(a: Matrix, prolongation: Matrix) -> Operator:
    """R^T (R A R^T)^-1 R"""
    return correction(prolongation, inverse(prolongation.T @ a @ prolongation))


def additive(corrections: Sequence[Operator]) -> Operator:
    return lambda r: np.asarray(sum(correct(r) for correct in corrections))


def multiplicative(a: Matrix, corrections: Sequence[Operator]) -> Operator:
    """Each correction in turn, on the residual that those before it leave."""

    def apply(r: Reals) -> Reals:
        z = np.zeros_like(r)
        for correct in corrections:
            z += correct(r - a @ z)
        return z

    return apply


def cg_iterations(a: Matrix, precondition: Operator, b: Reals, preconditioned_norm: bool = False) -> int:
    """From zero, until the 2-norm of r, or the root of r'Br, has fallen by 1e-6."""
    r, p, last, first = b.copy(), np.zeros_like(b), 1.0, None
    for iteration in range(1000):
        z = precondition(r)
        square = r @ z if preconditioned_norm else r @ r
        first = square if first is None else first
        if square <= 1e-12 * first:
            return iteration
        p, last = z + r @ z / last * p, float(r @ z)
        q = a @ p
        r -= last / (p @ q) * q
    raise ArithmeticError("CG has not converged")


def extremes(a: Matrix, precondition: Operator, off: Operator | None = None) -> tuple[float, float]:
    """The ends of the spectrum of BA; with a coarse correction `off`, on the A-orthogonal complement of its space.

    A small problem is solved densely, and a large one by Lanczos with full reorthogonalisation.
    """
    size = a.shape[0]
    if size <= 1000 and off is None:
        dense = np.column_stack([precondition(unit) for unit in np.eye(size)])
        values = scipy.linalg.eigvalsh(dense, a.toarray(), type=2)
        return float(values[0]), float(values[-1])
    basis, images = np.zeros((0, size)), np.zeros((0, size))
    projected = np.zeros((250, 250))
    w = np.random.default_rng(1).standard_normal(size)
    for step in range(len(projected)):
        before = w @ (a @ w)
        for _ in range(2):
            w = w - (images @ w) @ basis - (0 if off is None else off(a @ w))
        if w @ (a @ w) <= 1e-16 * before:
            break
        basis = np.vstack([basis, w / np.sqrt(w @ (a @ w))])
        images = np.vstack([images, a @ basis[-1]])
        w = precondition(images[-1])
        projected[step, : step + 1] = images @ w
    values = scipy.linalg.eigvalsh(projected[: len(basis), : len(basis)], lower=True)
    return float(values[0]), float(values[-1])
