"""Runs `harqack regress` on one random build for each seed."""

import argparse
import random
import subprocess
import sys
from pathlib import Path

OPTIONS = (
    "multicast",
    "two-priorities",
    "type3",
    "type1",
    "cbg",
    "subslots",
    "inapplicable-k1",
    "tdd",
    "two-codewords",
    "feedback-disabled",
    "repetitions",
    "tlast",
)
SIZES = {
    "cells": (1, 1, 2, 3, 4, 5, 8, 11, 16),
    "processes": (2, 4, 8, 16, 32),
    "sps": (0, 1, 1, 2, 3, 5, 8),
    "pdschs": (1, 1, 2, 3, 4, 7, 8),
    "open-slots": (1, 2, 5, 8, 9, 14, 16, 17, 31, 33, 62),
    "codebook-bits": (32, 64, 128, 256, 512, 1024, 2048),
}
# log2 of the least and the largest.
DEPTHS = {
    "tdra-depth": (0, 11),
    "tdd-slot-depth": (0, 11),
    "type1-distance-depth": (0, 11),
    "type1-slot-depth": (0, 13),
    "type1-sliv-depth": (0, 12),
    "type1-offset-depth": (0, 12),
    "length-depth": (0, 11),
    "sps-receptions": (2, 11),
}
SPACINGS = (15, 30, 60, 120, 480, 960)


def flags(seed: int) -> list[str]:
    dice = random.Random(seed)
    chance = dice.choice([0.2, 0.5, 0.8])
    values: dict[str, object] = {name: dice.choice(choices) for name, choices in SIZES.items()}
    values |= {name: str(dice.random() < chance).lower() for name in OPTIONS}
    values["min-scs-khz"], values["max-scs-khz"] = sorted(dice.choices(SPACINGS, k=2))
    # Mostly deep enough for the table's feature to have traffic.
    for name, (least, largest) in DEPTHS.items():
        if dice.random() < 0.6:
            values[name] = 1 << max(dice.randint(least, largest), dice.randint(least, largest))
    return [f"--{name}={value}" for name, value in values.items()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", type=int, nargs="+")
    parser.add_argument("--harqack", type=Path, required=True)
    parser.add_argument("--out", type=Path, required=True, help="the folder for the scenarios of mismatches")
    parser.add_argument("--count", type=int, default=10_000, help="codebooks for each build")
    args = parser.parse_args()
    failed = []
    for seed in args.seeds:
        arguments = ["regress", f"--seed={seed}", f"--count={args.count}", *flags(seed)]
        print(f"build {seed}: harqack", *arguments, flush=True)
        command = [args.harqack, *arguments, "--out", args.out]
        done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
        # What follows the table of rules.
        print(done.stdout.partition("\n\n")[2], flush=True)
        if done.returncode:
            failed.append(seed)
    if failed:
        sys.exit(f"these builds failed: {' '.join(map(str, failed))}")
    print(f"all {len(args.seeds)} builds agree with the model")


if __name__ == "__main__":
    main()
