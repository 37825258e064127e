#!/usr/bin/env bash
# Usage: run.sh WORK SECONDS TARGET...
# The corpus of each target grows in WORK/corpus from run to run. An input that fails is saved in WORK/failures;
# give it to the target's program to replay it.
set -euo pipefail
work=$(realpath -m "$1") seconds=$2
shift 2
cd "$(dirname "$0")/../.."

# With --target, the flags stay off build scripts and macros.
host=$(rustc --print host-tuple)
flags=(-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-{level=3,inline-8bit-counters,pc-table,trace-compares})
RUSTFLAGS="${flags[*]}" cargo build --locked --manifest-path tests/fuzz/Cargo.toml --target "$host" --target-dir "$work"

mkdir -p "$work"/corpus/{json,toml,slot,device,notation,xer,wireshark,tshark,hex} "$work/failures"
cp examples/*.toml "$work/corpus/toml"
cat tests/cases/*.jsonl tests/cases/faults/*.jsonl | split -l 1 - "$work/corpus/json/case-"
grep -E '^\{"(config|type)"' docs/scenario.md >"$work/corpus/json/trace"
printf '%s\n' 12012.10 'zzz1023.9' '5AA 0.639' | split -l 1 - "$work/corpus/slot/seed-"
printf '%s\n' pci:0000:01:00.0,bar=2 uio:/dev/uio0,map=1,wait=irq vfio:01:00.0,wait=poll map:core,offset=0x1_000 uio3 |
  split -l 1 - "$work/corpus/device/seed-"
dumps=cli/rrc/tests/dumps
cp $dumps/{qcat.txt,amarisoft.log,srsran.log,features.txt} "$work/corpus/notation"
cp $dumps/oai.log "$work/corpus/xer"
cp $dumps/wireshark.txt "$work/corpus/wireshark"
cp $dumps/tshark.json "$work/corpus/tshark"
printf '%s\n' '0000: 5c00 b001  ab' '0004: 11' '{ 0x5c, 0x0,' '0xb0 };' "'5C:00" "B0'H" | split -l 2 - "$work/corpus/hex/seed-"
# Each key and value that the manual names.
grep -oE '\b[a-z][a-z0-9]*([_-][a-z0-9]+)+\b|\b(true|false|null|none)\b' docs/scenario.md | sort -u |
  sed 's/.*/"&"/' >"$work/words"
grep -ohE '"[A-Za-z0-9-]+"' cli/rrc/src/schema/*.rs | sort -u >>"$work/words"

status=0
for target in "$@"; do
  log=$work/$target.log
  if "$work/$host/debug/$target" "$work/corpus/$target" -dict="$work/words" -max_total_time="$seconds" -max_len=8192 \
    -timeout=20 -rss_limit_mb=1024 -artifact_prefix="$work/failures/$target-" 2>"$log"; then
    echo "$target: no failure; $(grep DONE "$log" | tr -s '\t ' ' ')"
  else
    tail -n 30 "$log"
    echo "$target: FAILED; see $log"
    status=1
  fi
done
exit $status
