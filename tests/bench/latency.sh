#!/usr/bin/env bash
# latency.sh HARQACK FILE...: the longest latency of each file's reports on the core, by both counts.
set -euo pipefail

longest() {
  grep -o "\"$1\":[0-9]*" <<<"$rows" | cut -d: -f2 | sort -n | tail -1 || echo -
}

harqack=$1
shift
echo 'verdict_latency_cycles  latency_cycles'
for file in "$@"; do
  rows=$("$harqack" run --format json "$file")
  printf '%22s  %14s  %s\n' "$(longest verdict_latency_cycles)" "$(longest latency_cycles)" "$file"
done
