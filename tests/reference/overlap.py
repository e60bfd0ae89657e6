"""The local spaces of Bank et al., sections 2 to 4, and those of a fixed overlap."""

import numpy as np
from scipy import sparse

from .fem import Matrix, Problem, Space, hanging_parents
from .mesh import Elements, Flags, Ints, Reals, Rule, close_green, names, refine, touching, uniformly
from .solvers import Operator, additive, correction, galerkin, inverse, selection


class Decomposed:
    """A refined mesh with a subdomain for each coarse cell."""

    def __init__(self, cells: Reals, part: Ints, rule: Rule, problem: Problem) -> None:
        self.cells, self.rule, self.problem = cells, rule, problem
        self.subdomains: list[Flags] = [part == number for number in np.unique(part)]
        self.fine = Space(refine(cells, rule), problem)
        self.a: Matrix = self.fine.matrix
        self.coarse_hats: Matrix = Space(refine(cells, uniformly(0)), problem).into(self.fine)
        self.coarse: Operator = galerkin(self.a, self.coarse_hats)

    def _weak_mesh(self, region: Flags) -> Elements:
        """On each level, refine what shares a point with the closed region."""
        return refine(self.cells, lambda e, depth: self.rule(e, depth) & e.corners_in(region).any(axis=1))

    def weak(self, region: Flags, folded: bool = True) -> Matrix:
        """R^T with hanging nodes constrained. Not folded, it keeps only the coarse nodes of the closed region."""
        space = Space(self._weak_mesh(region), self.problem)
        kept = ~space.unknowns_in(~touching(self.cells, region)) | folded
        return space.into(self.fine)[:, kept]

    def green(self, region: Flags) -> Operator:
        """A_i is assembled on the closed mesh. A node that hangs in the global mesh, or is not in it, stays a mean."""
        leaves, closed = close_green(self._weak_mesh(region))
        unconstrained = set(self.fine.names[self.fine.means.diagonal() == 1].tolist())
        parents = {name: ends for name, ends in self._midpoint_parents(leaves).items() if name not in unconstrained}
        centroids = names(leaves.corners.mean(axis=1))
        final = np.isin(centroids, names(self.fine.elements.corners.mean(axis=1)))
        for e in np.nonzero(final & np.isin(centroids, names(closed.corners)))[0]:
            parents[int(centroids[e])] = names(leaves.corners[e])
        space = Space(closed, self.problem, parents)
        return correction(space.into(self.fine), inverse(space.matrix))

    def _midpoint_parents(self, leaves: Elements) -> dict[int, Ints]:
        """The ends of the edge that each node halves, for those that hang here or halve an edge of a global leaf."""
        beyond = self.fine.elements[np.isin(self.fine.elements.midpoints(), names(leaves.corners)).any(axis=1)]
        present = set(names(leaves.corners).ravel().tolist())
        return {name: ends for name, ends in hanging_parents(leaves + beyond).items() if name in present}

    def generous(self, region: Flags, folded: bool) -> Matrix:
        """The fine hats strictly inside the widened region, and if folded the other coarse hats."""
        inside = ~self.fine.unknowns_in(~touching(self.cells, region))
        outside = np.asarray(self.coarse_hats[inside].max(axis=0).todense()).ravel() < 1 - 1e-9
        return sparse.hstack([selection(inside), self.coarse_hats[:, outside & folded]]).tocsr()

    def within(self, region: Flags, overlap: int) -> Flags:
        """The unknowns within overlap - 1 edges of the closed region."""
        nodes = self.fine.nodes
        reached = np.zeros(len(self.fine.names), bool)
        reached[nodes[self.fine.elements.corners_in(region)]] = True
        for _ in range(overlap - 1):
            reached[nodes[reached[nodes].any(axis=1)]] = True
        return np.asarray(reached[self.fine.free])

    def one_level(self, overlap: int) -> Operator:
        return additive([galerkin(self.a, selection(self.within(region, overlap))) for region in self.subdomains])

    def prolongations(self, generous: bool, folded: bool) -> list[Matrix]:
        return [self.generous(region, folded) if generous else self.weak(region, folded)
                for region in self.subdomains]

    def hanging_method(self, generous: bool = False, folded: bool = True) -> Operator:
        local = [galerkin(self.a, prolongation) for prolongation in self.prolongations(generous, folded)]
        return additive(local if folded else [*local, self.coarse])

    def green_method(self, generous: bool = False) -> Operator:
        return additive([self.green(touching(self.cells, own) if generous else own) for own in self.subdomains])
