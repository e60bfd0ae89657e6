#!/usr/bin/env bash
# Has meshio and SciPy read what the program writes.
set -euo pipefail
for python in /usr/bin/python3 python3; do
  if "$python" -c 'import meshio, scipy' 2>/dev/null; then
    exec "$python" "$(dirname "${BASH_SOURCE[0]}")/outside_readers.py" "$@"
  fi
done
echo "Skipped: needs python3-meshio and python3-scipy."
exit 77
