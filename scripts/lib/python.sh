# shellcheck shell=bash
# Sets `python` to one that has SciPy and meshio, or ends the script with CTest's status for a skipped test.

for python in /usr/bin/python3 python3 ""; do
  if [[ -z $python ]]; then
    echo "This needs Python 3.11 with SciPy and meshio: python3-scipy and python3-meshio on Debian." >&2
    exit 77
  fi
  if "$python" -c 'import meshio, scipy, tomllib' 2>/dev/null; then break; fi
done
