"""Haase: Table 1, by Algorithm 1 with exact interior solves. The extension is formed as a dense matrix."""

import itertools

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from .cells import Row, Rows
from .exported import Program
from .fem import Matrix, Problem, Space
from .mesh import Flags, Reals, names, refine, uniformly
from .solvers import Operator, cg_iterations, extremes, galerkin, inverse, selection

NODES = np.array([(0, 0), (3, 0), (6, 0), (6, 3), (6, 6), (3, 6), (0, 6), (0, 3), (2, 2), (4, 2), (4, 4), (2, 4)]) / 12
LEFT = NODES[[(0, 1, 8), (1, 9, 8), (1, 2, 9), (2, 3, 9), (3, 10, 9), (3, 4, 10), (4, 5, 10),
              (5, 11, 10), (5, 6, 11), (6, 7, 11), (7, 8, 11), (7, 0, 8), (8, 9, 10), (8, 10, 11)], :]
CELLS = np.r_[LEFT, LEFT * (-1, 1) + (1, 0)]


def on_rim(x: Reals) -> Flags:
    return np.asarray((np.minimum(x, (1, 0.5) - x) < 1e-9).any(axis=-1))


def on_boundaries(x: Reals) -> Flags:
    return np.asarray(on_rim(x) | (abs(x[..., 0] - 0.5) < 1e-9))


def boundary_mass(space: Space) -> Matrix:
    """Of the left square's four sides."""
    ends = np.unique(np.sort(space.nodes[:, [(0, 1), (1, 2), (0, 2)]].reshape(-1, 2)), axis=0)
    ends = ends[on_boundaries(space.points[ends].mean(axis=1))]
    lengths = np.linalg.norm(np.diff(space.points[ends], axis=1)[:, 0], axis=1)
    values = lengths[:, None] * np.array([2, 1, 1, 2]) / 6
    return Matrix((values.ravel(), (ends[:, [0, 0, 1, 1]].ravel(), ends[:, [0, 1, 0, 1]].ravel())),
                  shape=space.matrix.shape)


def extension(levels: int, bpx: bool, sweeps: int) -> tuple[Reals, Reals]:
    """The left square's nodes, and the extension of each interface hat to them: equations 3.14 and 4.18."""
    nowhere = Problem(fixed=lambda x: np.zeros(len(x), bool))
    spaces = [Space(refine(LEFT, uniformly(k)), nowhere) for k in range(levels + 1)]
    finest = spaces[-1]
    v = selection(on_boundaries(finest.points) & ~on_rim(finest.points)).toarray()
    u = np.zeros(0)
    for k, space in enumerate(spaces):
        rim, a = on_boundaries(space.points), space.matrix
        if bpx and k < levels:
            mixed = (space.into(finest).T @ boundary_mass(finest))[rim]
            projected = mixed @ v / np.asarray(mixed.sum(axis=1))
        else:
            projected = v[np.searchsorted(finest.names, space.names[rim])]
        u = spaces[k - 1].into(space) @ u if k > 0 else np.zeros((len(rim), v.shape[1]))
        u[rim] = projected
        if k == 0:
            u[~rim] = inverse(a[~rim][:, ~rim])(-(a @ u)[~rim])
            continue
        # Gauss-Seidel takes the nodes of the coarser levels first.
        born = sum(~np.isin(space.names, coarser.names) for coarser in spaces[:k])
        order = np.argsort(born, kind="stable")
        order = order[~rim[order]]
        sweep = splu(sparse.tril(a[order][:, order], format="csc"), permc_spec="NATURAL", diag_pivot_thresh=0)
        for _ in range(sweeps):
            u[order] -= sweep.solve((a @ u)[order])
    return finest.points, u


def preconditioner(fine: Space, levels: int, bpx: bool, sweeps: int) -> Operator:
    points, u = extension(levels, bpx, sweeps)
    folded = fine.points[fine.free].copy()
    folded[:, 0] = np.minimum(folded[:, 0], 1 - folded[:, 0])
    extend = u[np.searchsorted(names(points), names(folded))]
    values, vectors = np.linalg.eigh(2 * np.eye(u.shape[1]) - np.eye(u.shape[1], k=1) - np.eye(u.shape[1], k=-1))
    dryja = vectors / (2 * np.sqrt(values)) @ vectors.T
    interior = galerkin(fine.matrix, selection(~on_boundaries(folded)))
    return lambda r: np.asarray(interior(r) + extend @ (dryja @ (r @ extend)))


def rows(quick: bool, _: Program) -> Rows:
    for levels in range(4 if quick else 7):
        fine = Space(refine(CELLS, uniformly(levels)), Problem(fixed=on_rim))
        for bpx, sweeps in itertools.product((False, True), range(3)):
            method = preconditioner(fine, levels, bpx, sweeps)
            count = cg_iterations(fine.matrix, method, fine.right_hand_side(), preconditioned_norm=True)
            if bpx:
                yield Row("smoothing", levels, {f"Iterations, ν = {sweeps}": count})
            if not bpx or sweeps == 0:
                yield Row("table-1", levels, {f"{'BPX-like' if bpx else 'Hierarchical'}, ν = {sweeps}": count})
            # With sweeps, the condition number depends on their order.
            if levels == 6 and sweeps == 0:
                low, high = extremes(fine.matrix, method)
                yield Row("condition", 3 * bpx, {"κ": high / low})
