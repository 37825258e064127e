#!/usr/bin/env bash
# latency.sh HARQACK FILE...: the latency of each file's report on the core.
set -euo pipefail

harqack=$1
shift
for file in "$@"; do
  clocks=$("$harqack" run --format json "$file" | sed -E 's/.*"latency_cycles":([0-9]+).*/\1/')
  printf 'latency_cycles %4d  %s\n' "$clocks" "$file"
done
