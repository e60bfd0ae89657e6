"""Prints the reference values of the papers' tables, and holds the bracketed values of the sweep files to them."""

import argparse
import math
import sys
import tomllib
from collections.abc import Callable
from pathlib import Path

import numpy as np

from . import bank, bramble, cai, haase, later, loisel_nguyen
from .cells import Rows
from .exported import Program

ROOT = Path(__file__).resolve().parents[2]
SWEEPS: dict[str, Callable[[bool, Program], Rows]] = {
    "papers/bank": bank.rows,
    "papers/loisel-nguyen": loisel_nguyen.rows,
    "papers/bramble": bramble.rows,
    "papers/haase": haase.rows,
    "papers/cai": cai.rows,
    "peers/coarse-spaces": later.rows,
}


def bracketed(sweep: str) -> dict[tuple[str, str, int], float]:
    """By table, column and row."""
    tables = tomllib.loads((ROOT / "configs" / f"{sweep}.toml").read_text(encoding="utf-8"))["table"]
    return {(table["name"], column["title"], row): float(value)
            for table in tables for column in table["column"]
            for row, value in enumerate(np.ravel(column.get("reference", []))) if not math.isnan(value)}


def compare(sweep: str, quick: bool, program: Program) -> int:
    """Returns how many values differ in the digits that the sweep file has."""
    stored, faults = bracketed(sweep), 0
    for row in SWEEPS[sweep](quick, program):
        for column, value in row.values.items():
            wanted = stored.pop((row.table, column, row.number), math.nan)
            same = abs(value - wanted) <= 2e-4 * min(1, 100 * wanted)
            faults += not same
            print(sweep, row.table, column, row.number, f"{value:.7g}", "" if same else f"the sweep has {wanted}",
                  sep="\t", flush=True)
    for table, column, number in [] if quick else stored:
        faults += 1
        print(sweep, table, column, number, "", "the sweep has a value that is not calculated here", sep="\t")
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/reference", description=__doc__)
    parser.add_argument("sweeps", nargs="*", metavar="SWEEP", help=f"some of {', '.join(SWEEPS)}; all by default")
    parser.add_argument("--quick", action="store_true", help="only the smallest cells")
    parser.add_argument("--program", default=str(ROOT / "build/bin/schwarzbench"), help="exports the adaptive meshes")
    arguments = parser.parse_args()
    for sweep in set(arguments.sweeps) - set(SWEEPS):
        parser.error(f"there is no reference for {sweep}")
    faults = sum(compare(sweep, arguments.quick, Program(arguments.program)) for sweep in arguments.sweeps or SWEEPS)
    sys.exit(f"{faults} values differ from the sweep files" if faults else 0)


main()
