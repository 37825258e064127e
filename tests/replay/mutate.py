"""Writes one copy of the export that holds many mutants. `+mutant=N` turns one on, and 0 none."""

import argparse
import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from export import Export, brief

# None changes an expression's width, so the guard leaves the original as it was.
SWAPS = {
    " == ": " != ",
    " != ": " == ",
    " && ": " || ",
    " || ": " && ",
    " & ": " | ",
    " | ": " & ",
    " ^ ": " | ",
    " + ": " - ",
    " - ": " + ",
    " < ": " <= ",
    " <= ": " < ",
    " > ": " >= ",
    " >= ": " > ",
    " << ": " >> ",
    " >> ": " << ",
    "~": "",
    "1'b0": "1'b1",
    "1'b1": "1'b0",
}
CONDITION = re.compile(r"(\s+(?:else )?if \()(.*)(\) begin)")
ASSIGNMENT = re.compile(r"(\s+(?:assign )?\w+(?:\[[^=]*\])? = )(.*)(;)")
# The indentation of a statement that is inside a condition.
CONDITIONAL = " " * 12
SWITCH = """
    integer mutant;
    initial if (!$value$plusargs("mutant=%d", mutant)) mutant = 0;"""


@dataclass(frozen=True)
class Mutant:
    line: int
    change: str
    # The line, with `@` for the test that turns the mutant on.
    guarded: str


def mutants_of(line: int, text: str) -> Iterator[Mutant]:
    condition = CONDITION.fullmatch(text)
    if not (parts := condition or ASSIGNMENT.fullmatch(text)):
        return
    before, value, after = parts.groups()
    changes = {"never": "1'b0", "always": "1'b1"} if condition else {}
    for old, new in SWAPS.items():
        for nth, found in enumerate(re.finditer(re.escape(old), value), 1):
            change = f"{old.strip()} #{nth} to {new.strip() or 'nothing'}"
            changes[change] = value[: found.start()] + new + value[found.end() :]
    for change, mutated in changes.items():
        yield Mutant(line, change, f"{before}@ ? ({mutated}) : ({value}){after}")
    if not condition and text.startswith(CONDITIONAL):
        yield Mutant(line, "deleted", f"{CONDITIONAL}if (!@) {text.strip()}")


def choose(export: Export, count: int, seed: int) -> list[Mutant]:
    """Equal modules, and the turns of an unrolled loop, get one draw between them.

    The draw is a hash of the text, so an edit of the core changes few of the mutants.
    """

    def draw(*key: object) -> bytes:
        return hashlib.sha256(repr((seed, *key)).encode()).digest()

    kinds: dict[tuple[str, str, str], list[Mutant]] = {}
    simulation_only = False
    for line, original in export.original.items():
        if export.lines[line].strip().startswith("`"):
            simulation_only = "`ifdef" in export.lines[line]
        if simulation_only:
            continue
        for mutant in mutants_of(line, export.lines[line]):
            shape = re.sub(r"__\d+|[\[(]\d+[\])]", "", brief(export.lines[line]))
            kind = (export.module[original], shape, mutant.change)
            kinds.setdefault(kind, []).append(mutant)
    chosen: dict[int, Mutant] = {}
    for kind in sorted(kinds, key=draw):
        mutant = min(kinds[kind], key=lambda one: draw(export.name(one.line)))
        if len(chosen) < count:
            chosen.setdefault(mutant.line, mutant)
    print(f"{len(chosen)} of {len(kinds)} mutations, seed {seed}")
    return [chosen[line] for line in sorted(chosen)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("verilog", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--count", type=int, required=True)
    parser.add_argument("--seed", type=int, required=True)
    args = parser.parse_args()

    export = Export(args.verilog)
    lines, names = list(export.lines), []
    mutants = choose(export, args.count, args.seed)
    for number, mutant in enumerate(mutants, 1):
        lines[mutant.line] = mutant.guarded.replace(
            "@", f"(harqack.mutant == {number})"
        )
        names.append(f"{export.name(mutant.line)} [{mutant.change}]\n")
    top = next(n for n, line in enumerate(lines) if line.startswith("module harqack("))
    lines[top] += SWITCH

    args.out.mkdir(parents=True, exist_ok=True)
    (args.out / "names").write_text("".join(names))
    verilog, text = args.out / "harqack.v", "\n".join(lines) + "\n"
    # An unchanged file keeps its date, and is not compiled again.
    if not verilog.exists() or verilog.read_text() != text:
        verilog.write_text(text)


if __name__ == "__main__":
    main()
