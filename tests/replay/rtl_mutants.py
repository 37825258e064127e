"""Plays the recordings against each mutant. It fails unless they catch 95% of those that change behaviour."""

import argparse
import subprocess
import sys
from collections import Counter
from pathlib import Path

from export import Reasons

LEAST = 0.95
DIFFERS = 1


def play(folder: Path, mutant: int, recordings: list[str]) -> tuple[bool, str]:
    """Whether the core did as recorded, and the player's last word."""
    command = [str(folder / "replay"), f"+mutant={mutant}", *recordings]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode not in (0, DIFFERS):
        sys.exit(f"error: {' '.join(command)} failed:\n{done.stdout}{done.stderr}")
    return done.returncode == 0, done.stdout.strip()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("recordings", nargs="+")
    parser.add_argument("--fresh", required=True, help="traffic for the survivors")
    args = parser.parse_args()

    for recordings in args.recordings, [args.fresh]:
        passed, said = play(args.folder, 0, recordings)
        print(f"with no mutant: {said}", flush=True)
        if not passed:
            return 1

    reasons = Reasons("survivors.toml")
    tally: Counter[str] = Counter()
    for number, name in enumerate((args.folder / "names").read_text().splitlines(), 1):
        if not play(args.folder, number, args.recordings)[0]:
            tally["caught"] += 1
            continue
        reason = reasons.find(name)
        passed, said = play(args.folder, number, [args.fresh])
        # A survivor counts as missed unless it has a reason, and fresh traffic agrees with it.
        verdict = "harmless" if passed and reason.get("harmless") else "missed"
        why = (
            reason.get("why", "It has no reason in survivors.toml.") if passed else said
        )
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
