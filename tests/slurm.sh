#!/usr/bin/env bash
# Runs the Slurm tests against a private Slurm, if asked to.
set -euo pipefail
if [[ -z ${SCHWARZBENCH_TEST_SLURM:-} ]]; then
  echo "Skipped: this test starts a private Slurm; set SCHWARZBENCH_TEST_SLURM=1 to run it."
  exit 77
fi
exec "$(dirname "${BASH_SOURCE[0]}")/../scripts/with-slurm" "$1" --gtest_filter='RealSlurm*'
