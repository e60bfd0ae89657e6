#!/usr/bin/env bash
# Has meshio and SciPy read what the program writes.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
source "$root/scripts/lib/python.sh"
exec "$python" "$root/tests/outside_readers.py" "$@"
