#!/usr/bin/env bash
# cosim.sh HARQACK FOLDER: the rate of the regression, and the time and memory of each long trace in the folder.
set -euo pipefail

"$1" regress --seed 1 --count 100000 | tail -n 4
for events in 100000 1000000; do
  command time -f "$events events: %e s, %U s of CPU, peak memory %M KiB" \
    "$1" run --format json "$2/trace-$events.jsonl" >/dev/null
done
