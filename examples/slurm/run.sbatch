#!/usr/bin/env bash
# One run on several machines, over as many time slots as it takes:  sbatch run.sbatch SCENARIO DIR [OPTION...]
#SBATCH --job-name=spreadlab
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=02:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -u

srun --mpi=pmix --cpus-per-task="$SLURM_CPUS_PER_TASK" \
  spreadlab run "$1" --out "$2" --threads "$SLURM_CPUS_PER_TASK" --resume "${@:3}" &
step=$!

# Two minutes before the limit: have the run save itself and stop, then queue the job again.
trap 'kill -USR1 $step; wait $step && exit; scontrol requeue "$SLURM_JOB_ID"' USR1
wait $step
