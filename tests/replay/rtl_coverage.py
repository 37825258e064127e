"""Sums Verilator's line coverage of the export. It fails below 95%, or at a hole with no reason in holes.toml."""

import re
import sys
from collections import Counter
from pathlib import Path

from export import Export, Reasons

LEAST = 0.95


def points(data: Path) -> Counter[tuple[int, str]]:
    """The hits of each block and branch arm, by its line and its kind."""
    hits: Counter[tuple[int, str]] = Counter()
    for keys, count in re.findall(r"^C '(.*)' (\d+)$", data.read_text(), re.MULTILINE):
        fields = dict(field.split("\x02") for field in keys.split("\x01")[1:])
        hits[int(fields["l"]) - 1, fields["o"]] += int(count)
    return hits


def share(what: str, covered: list[bool]) -> float:
    part = sum(covered) / len(covered)
    print(f"{sum(covered)} of {len(covered)} points ({part:.1%}), {what}")
    return part


def main() -> int:
    export, hits = Export(Path(sys.argv[1])), points(Path(sys.argv[2]))
    # The entry of a combinational block cannot be missed, and Verilator counts it only before reset.
    for line, kind in list(hits):
        if export.lines[line].strip() == "always @(*) begin":
            del hits[line, kind]
    merged: Counter[tuple[int, str]] = Counter()
    for (line, kind), count in hits.items():
        merged[export.original[line], kind] += count

    reasons, unexplained = Reasons("holes.toml"), 0
    for line, kind in sorted(point for point, count in merged.items() if not count):
        hole = f"{export.name(line)} [{kind}]"
        if not reasons.find(hole):
            print(f"no reason for the hole at line {line + 1}, {hole}")
            unexplained += 1
    for hole in reasons.unused():
        print(f"note: holes.toml lists what is not a hole: {hole}")

    parts = [
        share("counting each instance", [count > 0 for count in hits.values()]),
        share("counting equal modules once", [count > 0 for count in merged.values()]),
    ]
    if min(parts) < LEAST:
        print(f"that is below {LEAST:.0%}")
    return int(min(parts) < LEAST or unexplained > 0)


if __name__ == "__main__":
    sys.exit(main())
