#!/bin/bash
# A whole sweep, one run after another, in one allocation that fits its largest run. For sites without job arrays:
#   sbatch --ntasks=2 --cpus-per-task=2 jobscripts/sweep.sbatch papers/haase.toml haase
# After a time-out the same command goes on. SCHWARZBENCH and SLURM_MPI_TYPE are as for solve.sbatch.
#SBATCH --job-name=schwarzbench-sweep
#SBATCH --ntasks=2
#SBATCH --cpus-per-task=2
#SBATCH --threads-per-core=1
#SBATCH --time=02:00:00
set -euo pipefail

sweep=${1:?give a sweep file and a result folder}
folder=${2:?give a result folder}
program=${SCHWARZBENCH:-schwarzbench}
status=0
# Each run gives srun its own nodes, tasks and cores a task.
"$program" run "$sweep" --out "$folder" --launcher srun || status=$?
"$program" report "$folder" --quiet
exit "$status"
