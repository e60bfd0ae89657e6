"""Cai: the spectra that show Theorem 5.1."""

from .cells import Row, Rows
from .exported import Program
from .fem import Problem, Space
from .mesh import boxes, refine, squares, uniformly
from .overlap import Decomposed
from .solvers import additive, correction, extremes, galerkin, inverse

# Levels above 16x16 squares, boxes, the cells a side of the coarse grid, and the overlap.
CASES = [(1, (4, 4), 5, 2), (3, (4, 4), 5, 8), (2, (4, 4), 5, 1), (2, (8, 8), 3, 2),
         (2, (8, 8), 8, 2), (2, (8, 8), 9, 2), (2, (8, 1), 17, 2), (3, (16, 16), 17, 2)]


def rows(quick: bool, _: Program) -> Rows:
    cells = squares(16)
    for row, (levels, counts, side, overlap) in enumerate(CASES):
        if quick and row not in (0, 2, 6):
            continue
        case = Decomposed(cells, boxes(cells, counts), uniformly(levels), Problem())
        coarse = Space(refine(squares(side), uniformly(0)), Problem())
        local, interpolation = case.one_level(overlap), coarse.into(case.fine)
        for name, solve in (("Rediscretised", correction(interpolation, inverse(coarse.matrix))),
                            ("Galerkin", galerkin(case.a, interpolation))):
            low, high = extremes(case.a, additive([local, solve]))
            yield Row("theorem-5-1", row, {f"{name}, λmin": low, f"{name}, λmax": high})
        if row == len(CASES) - 1:
            yield Row("one-level", 0, dict(zip(("λmin", "λmax"), extremes(case.a, local))))
