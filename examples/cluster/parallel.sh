#!/usr/bin/env bash
# Runs a batch in shards with GNU parallel, one core to a shard. Run it again to resume.
# Usage: parallel.sh SHARDS PROBLEMS OUT [options of copcert batch]
#
# For machines that share a file system, name them first:
#   export PARALLEL="--sshloginfile machines.txt --workdir ."
set -euo pipefail

shards=${1:?the number of shards} problems=${2:?a folder of problems} out=${3:?a folder for results}
shift 3
copcert=${COPCERT:-copcert}

seq "$shards" | parallel --quote --halt soon,fail=1 \
  "$copcert" batch "$problems" --out "$out" --shard "{}/$shards" --jobs 1 "$@" > /dev/null
"$copcert" summary "$out"
