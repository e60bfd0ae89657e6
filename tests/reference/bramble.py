"""Bramble, Ewing, Parashkevov and Pasciak: Tables 4.1 to 4.5. Every space is given by its values on the fine grid."""

import numpy as np
from scipy import sparse

from .cells import Row, Rows
from .exported import Program
from .fem import Matrix, Problem, Space
from .mesh import refine, squares, uniformly
from .solvers import Operator, additive, correction, extremes, inverse, multiplicative, selection


def grid(cells: int) -> Space:
    return Space(refine(squares(cells), uniformly(0)), Problem())


def v_cycle(cells: int) -> Operator:
    """V(1,1) for the Laplacian on a square, with Jacobi damped by 1/2, and exact on 4x4 cells."""
    fine = grid(cells)
    if cells <= 4:
        return inverse(fine.matrix)
    diagonal = fine.matrix.diagonal()
    below = correction(grid(cells // 2).into(fine), v_cycle(cells // 2))
    return multiplicative(fine.matrix, [lambda r: r / diagonal / 2, below, lambda r: r / diagonal / 2])


def composite(cells: int, levels: int, centres: list[tuple[float, float]], exact: bool) -> dict[str, float]:
    coarse, fine = grid(cells), grid(cells << levels)
    hats, points = coarse.into(fine), fine.points[fine.free]
    patches = [abs(points - centre).max(axis=1) < 1 / cells - 1e-9 for centre in centres]
    refined = np.any(patches, axis=0)
    others = np.array([abs(np.subtract(centres, x)).max(axis=1).min() > 1e-9 for x in coarse.points[coarse.free]])
    basis: Matrix = sparse.hstack([selection(refined), hats[:, others]]).tocsr()
    a = basis.T @ fine.matrix @ basis
    in_basis = inverse(basis.T @ basis)

    def solve(side: int) -> Operator:
        return inverse(grid(side).matrix) if exact else v_cycle(side)

    # The Laplacian has no scale in 2D, so each patch has the matrix of the unit square.
    corrections = [correction(Matrix(in_basis((basis.T @ hats).toarray())), solve(cells))]
    corrections += [correction(selection(np.r_[patch[refined], np.zeros(others.sum(), bool)]), solve(2 << levels))
                    for patch in patches]
    low, high = extremes(a, additive(corrections))
    return {"Unknowns": a.shape[0], "λ1": high, "λ0": low,
            "Multiplicative, λmin": extremes(a, multiplicative(a, corrections + corrections[::-1]))[0]}


def rows(quick: bool, _: Program) -> Rows:
    three = [(k / 4, k / 4) for k in range(1, 4)]
    seven = [(k / 8, k / 8) for k in range(1, 8)]
    isolated = [(0.25, 0.5), (0.75, 0.5), (0.5, 0.25), (0.5, 0.75)]
    for number, (cells, centres, exact) in enumerate(
            [(4, three, True), (8, seven, True), (4, three, False), (8, seven, False), (4, isolated, True)], 1):
        for levels in range(1, 3 if quick else 6 if cells == 4 else 5):
            yield Row(f"table-4-{number}", levels - 1, composite(cells, levels, centres, exact))
