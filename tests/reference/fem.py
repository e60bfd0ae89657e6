"""Linear elements, with hanging nodes constrained and Dirichlet nodes eliminated."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from .mesh import Elements, Flags, Ints, Reals, edges, names

Matrix: TypeAlias = sparse.csr_matrix
Function = Callable[[Reals], Reals]


def on_unit_box(x: Reals) -> Flags:
    return np.asarray((np.minimum(x, 1 - x) < 1e-9).any(axis=-1))


@dataclass
class Problem:
    """-div(P grad u) = f, with P = scalar(x) diag(diagonal), and u = data where `fixed`."""

    diagonal: tuple[float, ...] = (1, 1)
    source: Function = lambda x: np.ones(x.shape[:-1])
    data: Function = lambda x: np.zeros(x.shape[:-1])
    fixed: Callable[[Reals], Flags] = on_unit_box
    scalar: Function = lambda x: np.ones(x.shape[:-1])


class Space:
    """The continuous piecewise linear functions on some elements."""

    def __init__(self, elements: Elements, problem: Problem, parents: dict[int, Ints] | None = None) -> None:
        """A node with `parents` takes their mean. By default those are the nodes in the middle of an edge."""
        self.elements, self.problem, corners = elements, problem, elements.corners
        self.names, self._first, nodes = np.unique(names(corners), return_index=True, return_inverse=True)
        self.nodes = nodes.reshape(corners.shape[:2])
        self.points: Reals = corners.reshape(-1, corners.shape[2])[self._first]
        parents = hanging_parents(elements) if parents is None else parents
        means = sparse.identity(len(self.names), format="lil")
        for name, around in parents.items():
            row = np.searchsorted(self.names, name)
            means.rows[row] = sorted(np.searchsorted(self.names, around))
            means.data[row] = [1 / len(around)] * len(around)
        self.means: Matrix = means.tocsr() ** 8
        self.means.eliminate_zeros()
        self.free: Flags = ~np.isin(self.names, list(parents)) & ~problem.fixed(self.points)
        self.expansion: Matrix = self.means[:, self.free]
        self.matrix: Matrix = self.stiffness()

    def _geometry(self) -> tuple[Reals, Reals]:
        """Volumes, and [element, axis, corner]: the gradients of the barycentric coordinates."""
        x = self.elements.corners
        affine = np.concatenate([np.ones((*x.shape[:2], 1)), x], axis=2)
        return abs(np.linalg.det(affine)) / math.factorial(x.shape[2]), np.linalg.inv(affine)[:, 1:]

    def _on_nodes(self, chosen: Flags | float) -> Matrix:
        volumes, gradients = self._geometry()
        scale = chosen * volumes * self.problem.scalar(self.elements.corners.mean(axis=1))
        local = np.einsum("e,a,eai,eaj->eij", scale, self.problem.diagonal, gradients, gradients)
        rows = np.broadcast_to(self.nodes[:, :, None], local.shape)
        return Matrix((local.ravel(), (rows.ravel(), rows.transpose(0, 2, 1).ravel())))

    def stiffness(self, chosen: Flags | float = 1) -> Matrix:
        """On the unknowns, from all elements or from the chosen ones."""
        return (self.expansion.T @ self._on_nodes(chosen) @ self.expansion).tocsr()

    def right_hand_side(self) -> Reals:
        """By the rule of degree 2 with one point near each corner."""
        size = self.nodes.shape[1]
        far = (1 - 1 / math.sqrt(size + 1)) / size
        rule = far + (1 - size * far) * np.eye(size)
        local = self.problem.source(rule @ self.elements.corners) @ rule * self._geometry()[0][:, None] / size
        lifted = self.means @ np.where(self.problem.fixed(self.points), self.problem.data(self.points), 0)
        load = np.bincount(self.nodes.ravel(), local.ravel()) - self._on_nodes(1) @ lifted
        return np.asarray(self.expansion.T @ load)

    def unknowns_in(self, region: Flags) -> Flags:
        """Those in the closure of some coarse cells."""
        return np.asarray(self.elements.corners_in(region).ravel()[self._first][self.free])

    def values_at(self, points: Reals) -> Matrix:
        """Nodal interpolation: [point, unknown]. Each point tries ever more of the nearest elements."""
        corners, gradients = self.elements.corners, self._geometry()[1]
        tree = cKDTree(corners.mean(axis=1))
        holder, weights = np.zeros(len(points), np.int64), np.zeros((len(points), corners.shape[1]))
        left, tried = np.arange(len(points)), 1
        while len(left) > 0:
            near = tree.query(points[left], k=min(tried, tree.n))[1].reshape(len(left), -1)
            found = np.einsum("pka,pkai->pki", points[left, None] - corners[near, 0], gradients[near])
            found[:, :, 0] += 1
            best = (np.arange(len(left)), found.min(axis=2).argmax(axis=1))
            holder[left], weights[left] = near[best], found[best]
            if tried >= tree.n:
                break
            left, tried = left[found[best].min(axis=1) < -1e-9], 4 * tried
        weights[abs(weights) < 1e-9] = 0
        rows = np.repeat(np.arange(len(points)), corners.shape[1])
        to_nodes = Matrix((weights.ravel(), (rows, self.nodes[holder].ravel())), shape=(len(points), len(self.names)))
        return to_nodes @ self.expansion

    def into(self, fine: Space) -> Matrix:
        """The prolongation to another space's unknowns."""
        return self.values_at(fine.points[fine.free])


def hanging_parents(leaves: Elements) -> dict[int, Ints]:
    """For each node in the middle of an edge of a leaf, that edge's ends."""
    corners, middles = names(leaves.corners), leaves.midpoints()
    ends = np.array(edges(leaves.coarse.shape[2]))
    return {int(middles[e, k]): corners[e, ends[k]] for e, k in zip(*np.nonzero(np.isin(middles, corners)))}
