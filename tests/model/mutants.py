"""Runs cargo-mutants on the golden model: WORK COUNT|all SEED. It edits the tree that it runs in, so use a copy.

The worked cases run first. The mutants that they miss then meet the core's answers to generated traffic.
"""

import hashlib
import re
import subprocess
import sys
import tomllib
from pathlib import Path

FLOOR = 0.95
SOURCE = "model/golden/src/"
# The rule counters and the explanations decide no bit.
LEFT_OUT = ["coverage.rs", "rule.rs", "notes.rs", "explainer.rs", "**/explain/*"]
MUTANTS = ["cargo", "mutants", "-p", "harqack-model", *(f"--exclude={files}" for files in LEFT_OUT)]
SOME_MISSED, SOME_TIMED_OUT = 2, 3


def choose(count: str, seed: str) -> list[str]:
    """A sample that does not depend on line numbers, so that an edit elsewhere leaves it much the same."""
    names = subprocess.run([*MUTANTS, "--list"], check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    print(f"the model has {len(names)} mutants", flush=True)
    names.sort(key=lambda name: hashlib.sha256(f"{seed} {parts(name)}".encode()).digest())
    return names if count == "all" else names[: int(count)]


def parts(name: str) -> tuple[str, str, str]:
    """The file, the change and the source line of a mutant."""
    file, line, _column, change = name.split(":", 3)
    return file.removeprefix(SOURCE), change.strip(), Path(file).read_text().splitlines()[int(line) - 1]


def diff_of(names: list[str]) -> str:
    """A diff that touches the lines of these mutants. `--re` alone lets through every deletion of a struct's field."""
    hunks: dict[str, dict[int, str]] = {}
    for name in names:
        file, line, _ = name.split(":", 2)
        hunks.setdefault(file, {})[int(line)] = f"@@ -{line} +{line} @@\n-\n+{parts(name)[2]}\n"
    return "".join(f"--- a/{file}\n+++ b/{file}\n" + "".join(at[n] for n in sorted(at)) for file, at in hunks.items())


def run(names: list[str], work: Path, *test_arguments: str) -> dict[str, list[str]]:
    """The names by outcome."""
    outcomes = ["caught", "timeout", "missed", "unviable"]
    if not names:
        return {outcome: [] for outcome in outcomes}
    work.mkdir(parents=True, exist_ok=True)
    only = ["--re=^" + re.sub(r"[\\.+*?()|\[\]{}^$]", r"\\\g<0>", name) + "$" for name in names]
    (work / "lines.diff").write_text(diff_of(names))
    only.append(f"--in-diff={work / 'lines.diff'}")
    options = ["--in-place", "--cap-lints=false", "--cargo-arg=--test=cases", "--output", str(work)]
    # A mutant that loops may also allocate for ever.
    capped = ["prlimit", f"--data={4 << 30}"]
    status = subprocess.run([*capped, *MUTANTS, *only, *options, "--", "--", *test_arguments], check=False).returncode
    if status not in (0, SOME_MISSED, SOME_TIMED_OUT):
        sys.exit(f"cargo-mutants failed with status {status}")
    listed = {outcome: (work / "mutants.out" / f"{outcome}.txt").read_text().splitlines() for outcome in outcomes}
    result = {outcome: [name for name in found if name in names] for outcome, found in listed.items()}
    if sum(map(len, result.values())) != len(names):
        sys.exit("cargo-mutants did not run every mutant that was chosen")
    return result


def reason(name: str) -> str | None:
    file, change, line = parts(name)
    for survivor in tomllib.loads(Path(__file__).with_name("survivors.toml").read_text()).get("survivor", []):
        if (survivor["file"], survivor["mutant"]) == (file, change) and survivor["line"] in line:
            return str(survivor["reason"])
    return None


def main(work: Path, count: str, seed: str) -> int:
    cases = run(choose(count, seed), work / "cases", "--skip", "explain")
    traffic = run(cases["missed"], work / "traffic", "--ignored", "codebooks_of_the_core")
    by_cases, by_traffic = (len(result["caught"] + result["timeout"]) for result in (cases, traffic))
    reasons = {name: reason(name) for name in traffic["missed"]}
    for name, why in reasons.items():
        print(f"{name}\n    {why or 'MISSED: add a test, or a reason to tests/model/survivors.toml'}")
    caught, missed = by_cases + by_traffic, list(reasons.values()).count(None)
    print(f"{len(cases['unviable'])} do not compile, and {len(reasons) - missed} change no behaviour")
    print(f"golden model: {caught} of {caught + missed} caught, {by_traffic} of them only by the core's answers")
    return int(caught == 0 or caught < FLOOR * (caught + missed))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2], sys.argv[3]))
