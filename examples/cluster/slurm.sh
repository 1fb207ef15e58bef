#!/usr/bin/env bash
# Runs a batch as a Slurm array job, one shard to a task. Submit it again to resume.
# Usage: sbatch --array=1-SHARDS slurm.sh PROBLEMS OUT [options of copcert batch]
# Then:  copcert summary OUT
# To redo only some shards, list them: --array=2,4
#
#SBATCH --job-name=copcert
#SBATCH --cpus-per-task=1
#SBATCH --requeue
set -euo pipefail

problems=${1:?a folder of problems} out=${2:?a folder for results}
shift 2
task=$SLURM_ARRAY_TASK_ID first=$SLURM_ARRAY_TASK_MIN tasks=$SLURM_ARRAY_TASK_COUNT
last=${SLURM_ARRAY_TASK_MAX:-$((first + tasks - 1))}

if [[ -z ${COPCERT_SHARDS:-} ]] && ((last - first + 1 == tasks)); then
  # The tasks of a whole range share all the files, wherever it starts.
  shard=$((task - first + 1))/$tasks
else
  # Each task is the shard of its number. The earlier run's files say how many shards there are.
  offset=$((first == 0))
  shards=$((last + offset))
  for results in "$out"/results-*-of-*.jsonl; do
    if [[ $results =~ -of-([0-9]+)\.jsonl$ ]] && ((BASH_REMATCH[1] > shards)); then
      shards=${BASH_REMATCH[1]}
    fi
  done
  shard=$((task + offset))/${COPCERT_SHARDS:-$shards}
  echo "This task does shard $shard. Shards that the array leaves out are not done." >&2
fi

exec "${COPCERT:-copcert}" batch "$problems" --out "$out" --shard "$shard" \
  --jobs "${SLURM_CPUS_PER_TASK:-1}" "$@"
