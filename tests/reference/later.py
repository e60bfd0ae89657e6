"""Nicolaides, GDSW, RGDSW, GenEO and BDDC on 4x4 boxes of the square, by dense algebra from their definitions."""

from collections.abc import Iterator

import numpy as np
import scipy.linalg
from scipy.sparse.csgraph import connected_components

from .cells import Row, Rows
from .exported import Program
from .fem import Function, Matrix, Problem, Space
from .mesh import Flags, Reals, boxes, refine, squares, uniformly

THRESHOLD = 0.5


def channels(x: Reals) -> Reals:
    return np.asarray(1 + 1e6 * (np.sin(16 * np.pi * x[..., 1]) > 0.7) * (abs(x[..., 0] - 0.5) < 0.44))


def chequerboard(x: Reals) -> Reals:
    return np.asarray(1 + 1e5 * (np.floor(4 * x).sum(axis=-1) % 2))


class Boxes:
    """With an overlap of 1, V_i is the unknowns of the closed subdomain."""

    def __init__(self, levels: int, scalar: Function | None = None) -> None:
        cells = squares(4)
        self.space = Space(refine(cells, uniformly(levels)), Problem() if scalar is None else Problem(scalar=scalar))
        self.a: Reals = self.space.matrix.toarray()
        self.part = boxes(cells, (4, 4))[self.space.elements.cell]
        self.holds: Flags = np.array([self.touched(self.part == i) for i in range(16)])
        self.unity: Reals = self.holds / self.holds.sum(axis=0)
        self.interface: Flags = self.holds.sum(axis=0) > 1

    def touched(self, elements: Flags) -> Flags:
        """The unknowns of some elements."""
        return np.asarray(np.isin(np.flatnonzero(self.space.free), self.space.nodes[elements]))

    def classes(self) -> list[Flags]:
        rows, columns = self.space.matrix.nonzero()
        alike = (self.holds[:, rows] == self.holds[:, columns]).all(axis=0)
        graph = Matrix((np.ones(alike.sum()), (rows[alike], columns[alike])), shape=self.a.shape)
        labels = connected_components(graph)[1]
        return [labels == label for label in np.unique(labels[self.interface])]

    def harmonic(self, values: Reals) -> Reals:
        """Columns with these values on the interface."""
        inner, result = ~self.interface, values * self.interface[:, None]
        result[inner] = -np.linalg.solve(self.a[inner][:, inner], self.a[inner] @ result)
        return np.asarray(result)

    def gdsw(self) -> Reals:
        return self.harmonic(np.array(self.classes(), float).T)

    def rgdsw(self) -> Reals:
        classes = self.classes()
        sets = [set(np.flatnonzero(self.holds[:, members].any(axis=1))) for members in classes]
        highest = [s for s in sets if not any(s < other for other in sets)]
        under = np.array([[s <= top for top in highest] for s in sets])
        return self.harmonic(np.array(classes, float).T @ (under / under.sum(axis=1, keepdims=True)))

    def geneo_vectors(self) -> Iterator[Reals]:
        for i, unity in enumerate(self.unity):
            # One layer of elements around the subdomain, at its Dirichlet nodes too.
            elements = np.isin(self.space.nodes, self.space.nodes[self.part == i]).any(axis=1)
            nodes = self.touched(elements)
            neumann = self.space.stiffness(elements).toarray()[nodes][:, nodes]
            right = unity[nodes, None] * self.a[nodes][:, nodes] * unity[nodes]
            # Both are singular and their sum is not. Its eigenvalues are 1 / (1 + lambda).
            values, vectors = scipy.linalg.eigh(right, right + neumann)
            for vector in vectors[:, values > 1 / (1 + THRESHOLD)].T:
                whole = np.zeros(len(unity))
                whole[nodes] = vector
                yield unity * whole

    def solves_on(self, sets: Flags) -> Reals:
        total = np.zeros_like(self.a)
        for chosen in sets:
            total[np.ix_(chosen, chosen)] += np.linalg.inv(self.a[chosen][:, chosen])
        return total

    def schwarz(self, z: Reals, balanced: bool = False) -> Reals:
        coarse, local = z @ np.linalg.solve(z.T @ self.a @ z, z.T), self.solves_on(self.holds)
        off = np.eye(len(self.a)) - coarse @ self.a
        return self.ends(coarse + (off @ local @ off.T if balanced else local), self.a)

    def bddc(self, with_edges: bool) -> tuple[int, float]:
        """The coarse size, and the largest eigenvalue on the interface, which is that of the whole."""
        primal = [members for members in self.classes() if with_edges or members.sum() == 1]
        complements, copies, weights = [], [], []
        for i, held in enumerate(self.holds):
            k, outer = self.space.stiffness(self.part == i)[held][:, held].toarray(), self.interface[held]
            coupling = k[~outer][:, outer]
            complements.append(k[outer][:, outer] - coupling.T @ np.linalg.solve(k[~outer][:, ~outer], coupling))
            copies.append(np.eye(self.interface.sum())[held[self.interface]])
            weights.append(np.diag(k)[outer] / np.diag(self.a)[held & self.interface])
        broken, copy = scipy.linalg.block_diag(*complements), np.vstack(copies)
        owner = np.repeat(np.arange(16), [len(rows) for rows in copies])
        jumps = []
        for members in primal:
            on_class = copy @ members[self.interface]
            first, *others = np.unique(owner[on_class > 0])
            jumps += [on_class * (owner == first) - on_class * (owner == other) for other in others]
        basis = scipy.linalg.null_space(np.array(jumps))
        averaged = basis.T @ (np.concatenate(weights)[:, None] * copy)
        inverse = averaged.T @ np.linalg.solve(basis.T @ broken @ basis, averaged)
        return len(primal), float(self.ends(inverse, copy.T @ broken @ copy)[1])

    @staticmethod
    def ends(b: Reals, a: Reals) -> Reals:
        return np.asarray(scipy.linalg.eigvalsh(b, a, type=2)[[0, -1]])


def rows(quick: bool, _: Program) -> Rows:
    for first, case in ((0, Boxes(3)), (6, Boxes(3, channels))):
        geneo = np.array(list(case.geneo_vectors())).T
        spaces = [geneo[:, :0], case.unity.T, case.gdsw(), case.rgdsw(), geneo, geneo]
        for number, z in enumerate(spaces):
            low, high = case.schwarz(z, balanced=number == 5)
            yield Row("spectra", first + number, {"Coarse size": z.shape[1], "λmin": low, "λmax": high} if number > 0
                      else {"λmin": low, "λmax": high})
    for number, levels in enumerate((2, 3) if quick else (2, 3, 4)):
        case = Boxes(levels)
        yield Row("bddc", number, {"Corners": case.bddc(False)[1], "Edges": case.bddc(True)[1]})
    yield Row("bddc-jumps", 0, {"Edges": Boxes(3, chequerboard).bddc(True)[1]})
