#!/usr/bin/env python3
"""Compiles every source of a build folder as a newer toolchain would, without making objects.

It uses Clang 19 and a libc++ whose headers do not include one another, and the unsigned char of aarch64. The sources
that call hypre or PETSc are compiled again with 64-bit indices. --compiler takes another command, a cross compiler say.
"""

import argparse
import concurrent.futures
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

CLANG = "clang++-19 -stdlib=libc++ -D_LIBCPP_REMOVE_TRANSITIVE_INCLUDES -funsigned-char"
WIDE_INDICES = {"hypre": "-DHYPRE_BIGINT", "petsc": "-DPETSC_USE_64BIT_INDICES"}


def flags_of(command: str) -> list[str]:
    """A command's own flags and source, without the compiler, its output and its optimisation."""
    words = shlex.split(command)[1:]
    at = words.index("-o")
    return [word for word in words[:at] + words[at + 2 :] if word != "-c" and not word.startswith("-O")]


def openmp_header_flags() -> list[str]:
    """Debian installs one release of LLVM's omp.h at a time, and any will do."""
    headers = sorted(Path("/usr/lib").glob("llvm-*/lib/clang/*/include/omp.h"))
    return [f"-idirafter{headers[-1].parent}"] if headers else []


def commands_for(build: Path, compiler: str) -> list[list[str]]:
    start = [*shlex.split(compiler), "-fsyntax-only", "-Werror", *openmp_header_flags()]
    commands: dict[str, list[str]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        command = commands[entry["file"]] = start + flags_of(entry["command"])
        text = Path(entry["file"]).read_text().lower()
        for library, define in WIDE_INDICES.items():
            if f"{library}_handle.hpp" in text or f"{library}_solver.hpp" in text:
                commands[entry["file"] + define] = [*command, define]
    return list(commands.values())


def complaint(command: list[str]) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return "" if done.returncode == 0 else done.stderr or f"{shlex.join(command)} failed\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, nargs="?", default=Path("build/lint"))
    parser.add_argument("--compiler", default=CLANG)
    arguments = parser.parse_args()
    commands = commands_for(arguments.build, arguments.compiler)
    with concurrent.futures.ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        complaints = [text for text in pool.map(complaint, commands) if text]
    sys.stderr.write("".join(complaints))
    print(f"{len(commands) - len(complaints)} of {len(commands)} compilations pass {arguments.compiler.split()[0]}")
    return 1 if complaints else 0


if __name__ == "__main__":
    sys.exit(main())
