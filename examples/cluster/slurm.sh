#!/usr/bin/env bash
# Runs a batch as a Slurm array job, one shard to a task. Submit it again to resume.
# Usage: sbatch --array=1-SHARDS slurm.sh PROBLEMS OUT [options of copcert batch]
# Then:  copcert summary OUT
#
#SBATCH --job-name=copcert
#SBATCH --cpus-per-task=1
#SBATCH --requeue
set -euo pipefail

problems=${1:?a folder of problems} out=${2:?a folder for results}
shift 2
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))/$SLURM_ARRAY_TASK_COUNT

exec "${COPCERT:-copcert}" batch "$problems" --out "$out" --shard "$shard" \
  --jobs "${SLURM_CPUS_PER_TASK:-1}" "$@"
