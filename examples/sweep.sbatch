#!/bin/sh
# A sweep as a Slurm job array. Each task computes one shard into a database of its own.
#
#   sbatch --array 1-8 examples/sweep.sbatch 8 rides.csv --taxis 2-40 --seeds 10
#   replay merge shard-*.db --db all.db
#
# If a task fails, submit the same line again: stored runs are not computed twice.
# Or submit that task alone, with --array 3 and the same arguments.
#SBATCH --job-name replay
#SBATCH --output shard-%a.log
set -eu
shards=$1
shift
exec replay run "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --db "shard-$SLURM_ARRAY_TASK_ID.db" --jobs "${SLURM_CPUS_PER_TASK:-1}"
