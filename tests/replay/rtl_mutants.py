"""Plays the recordings against each mutant. It fails unless they catch 95% of those that change behaviour."""

import argparse
import subprocess
import sys
from collections import Counter
from pathlib import Path

from export import Reasons

LEAST = 0.95
DIFFERS = 1
# All zeros, all ones, and random states after those.
POWER_UPS = 6
# Flat out, with pauses, and with long stops.
PACES = 3


def difference(folder: Path, mutant: int, plays: list[list[str]]) -> str | None:
    """The player's account of the first thing that is not as recorded."""
    for arguments in plays:
        command = [str(folder / "replay"), f"+mutant={mutant}", *arguments]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode == DIFFERS:
            return f"{' '.join(arguments[:2])}, {done.stdout.strip()}"
        if done.returncode != 0:
            sys.exit(f"error: {' '.join(command)} failed:\n{done.stdout}{done.stderr}")
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--short", nargs="+", required=True, help="played from every power-up state"
    )
    parser.add_argument(
        "--long", nargs="+", required=True, help="each played at every pace"
    )
    args = parser.parse_args()

    plays = [
        [f"+power-up={state}", f"+pace={state}", *args.short]
        for state in range(POWER_UPS)
    ]
    plays += [
        [f"+power-up={state + pace}", f"+pace={pace}", path]
        for pace in range(PACES)
        for state, path in enumerate(args.long)
    ]
    if said := difference(args.folder, 0, plays):
        sys.exit(f"error: with no mutant, {said}")

    reasons = Reasons("survivors.toml")
    tally: Counter[str] = Counter()
    for number, name in enumerate((args.folder / "names").read_text().splitlines(), 1):
        reason = reasons.find(name)
        if difference(args.folder, number, plays):
            tally["caught"] += 1
            if reason:
                print(f"note: survivors.toml lists what is caught: {name}")
            continue
        verdict = "harmless" if reason.get("harmless") else "missed"
        why = reason.get("why", "It has no reason in survivors.toml.")
        print(f"{verdict}: mutant {number}, {name}\n    {why}", flush=True)
        tally[verdict] += 1

    changing = tally["caught"] + tally["missed"]
    part = tally["caught"] / changing
    print(
        f"caught {tally['caught']} of {changing} ({part:.1%}); {tally['harmless']} more are harmless"
    )
    return int(part < LEAST)


if __name__ == "__main__":
    sys.exit(main())
