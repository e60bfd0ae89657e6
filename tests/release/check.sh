#!/usr/bin/env bash
# Holds an installation of this build to what the first release promised. README.md here has the list.
set -euo pipefail
build=$1 mpiexec=$2
shift 2
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
released=$here/e441b99
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "Failed at line $LINENO: $BASH_COMMAND" >&2' ERR
cd "$work"

cmake --install "$build" --prefix prefix >/dev/null
program=$work/prefix/bin/schwarzbench
cmake -S "$here" -B old "-DCMAKE_PREFIX_PATH=$work/prefix" "$@" >/dev/null
cmake --build old --parallel 2 >/dev/null

"$mpiexec" -n 2 old/api_names "$released/files/examples/plate.msh"
[[ $("$mpiexec" -n 2 old/e441b99/sources/call_solver | grep -c 'unknowns.*L2 error .*e-0[56]') == 2 ]]
"$program" check two-level-chebyshev --plugin old/e441b99/sources/libtwo_level_chebyshev.so | grep -F '24 ok, 0 failed'
# Every symbol resolves and the plug-in registers, which shows in its clash with the built-in copy of itself.
[[ $("$program" list --plugin old/libfixed_overlap.so 2>&1 || true) == *"already a preconditioner named 'fixed-overlap'"* ]]

for case in "$released"/files/{problems/*,examples/plate}.toml; do
  "$program" solve "$case" --levels 1 >/dev/null
done
for site in "$released"/files/sites/*.toml; do
  "$program" submit "$released/files/examples/plate-sweep.toml" --site "$site" --dry-run >/dev/null
done
while read -r ids sweep; do
  if [[ $sweep == peers/* ]] && ! "$program" list | grep '^  boomeramg' >/dev/null; then continue; fi
  planned=$("$program" run "$released/files/$sweep" --dry-run | grep -oE '^[0-9a-f]{16}' | sort | sha256sum)
  [[ $planned == "$ids"* ]] || {
    echo "The runs of $sweep have other IDs than in the release"
    exit 1
  }
done <"$released/run-ids.txt"

cp -r "$released/folder" folder
"$program" report folder --check --quiet
"$program" run "$released/files/every-key.toml" --out folder | grep -F '0 done now, 6 already there'
diff -r "$released/folder/records" folder/records
"$program" report folder --check --quiet
