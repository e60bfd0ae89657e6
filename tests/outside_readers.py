"""Reads the VTU and Matrix Market output with other people's readers."""

import json
import pathlib
import subprocess
import sys
import tempfile
import xml.etree.ElementTree

import meshio
import numpy
import scipy.io

program, mpiexec = sys.argv[1:]
local = ["--set", "refine=points", "--set", "refine-points=[[0.5, 0.5, 0.5]]"]
for problem, ranks, more in [("square-poisson", 1, []), ("cube-poisson", 2, []), ("cube-poisson", 2, local)]:
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        command = [mpiexec, "-n", str(ranks), program, "solve", "--problem", problem, "--levels", "2", "--json",
                   "--tolerance", "1e-11", "--set", "start=zero", "--set", "source=0", "--set", "exact=1 + x + 2*y - z",
                   "--export", name, "--vtk", str(folder / "a & b.vtu"), *more]
        record = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)

        a, b, x = (scipy.io.mmread(str(folder / f"{part}.mtx")) for part in "Abx")
        residual = numpy.linalg.norm(b - a @ x) / numpy.linalg.norm(b)
        assert a.shape == (record["unknowns"],) * 2 and abs(a - a.T).max() < 1e-13 and (a.data != 0).all()
        assert residual <= 1e-11 and abs(residual - record["relative_residual"]) < 1e-14

        pieces = ["a & b.vtu"] if ranks == 1 else [
            piece.get("Source") for piece in xml.etree.ElementTree.parse(record["vtk"]).iter("Piece")]
        cells, volume, subdomains = 0, 0, set()
        for piece in pieces:
            mesh = meshio.read(folder / piece)
            assert abs(mesh.point_data["solution"] - 1 - mesh.points @ [1, 2, -1]).max() < 1e-8
            corners = mesh.points[mesh.cells[0].data][:, :, :record["dimension"]]
            volumes = numpy.linalg.det(corners[:, 1:] - corners[:, :1]) / (2 if record["dimension"] == 2 else 6)
            assert (volumes > 0).all() and mesh.cell_data["level"][0].max() <= 2
            cells += len(volumes)
            volume += volumes.sum()
            subdomains |= set(mesh.cell_data["subdomain"][0])
        assert cells == record["elements"] and abs(volume - 1) < 1e-12 and len(subdomains) == record["subdomains"]
print("meshio and SciPy agree")
