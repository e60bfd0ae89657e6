#!/usr/bin/env bash
# Runs the Slurm tests against a private Slurm, if asked to: on three nodes where namespaces can be made, else on one.
set -euo pipefail
if [[ -z ${SCHWARZBENCH_TEST_SLURM:-} ]]; then
  echo "Skipped: this test starts a private Slurm; set SCHWARZBENCH_TEST_SLURM=1 to run it."
  exit 77
fi
scripts=$(dirname "${BASH_SOURCE[0]}")/../scripts
# shellcheck source=scripts/lib/nodes.sh
source "$scripts/lib/nodes.sh"
if can_make_nodes; then
  exec "$scripts/with-slurm" --nodes 3 "$1" --gtest_filter='RealSlurm*'
fi
exec "$scripts/with-slurm" "$1" --gtest_filter='RealSlurm*'
