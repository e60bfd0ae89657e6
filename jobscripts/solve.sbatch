#!/bin/bash
# One solve on the allocation. Options before the script's name go to sbatch, and those after it to `solve`:
#   sbatch --ntasks=64 --cpus-per-task=2 jobscripts/solve.sbatch --problem cube-poisson --set cells=16 --levels 5
# SCHWARZBENCH names the program if it is not on the PATH, and SLURM_MPI_TYPE the MPI plug-in.
#SBATCH --job-name=schwarzbench-solve
#SBATCH --ntasks=2
#SBATCH --cpus-per-task=1
#SBATCH --threads-per-core=1
#SBATCH --time=00:30:00
set -euo pipefail

export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
# From Slurm 22.05, srun does not inherit --cpus-per-task.
srun --cpus-per-task="$OMP_NUM_THREADS" --kill-on-bad-exit=1 "${SCHWARZBENCH:-schwarzbench}" solve "$@"
