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
# A condition, and an assignment, either of which a line may lack.
STATEMENT = re.compile(
    r"(?P<lead> +(?:end else |else |assign |always @\(posedge clock\) |[\w', ]+: )?)"
    r"(?:if \((?P<condition>.*?)\) (?=begin$|\w+(?:\[[^=]*\])? <?= ))?"
    r"(?:begin|(?P<target>\w+(?:\[[^=]*\])? <?= )(?P<value>.*);)"
)
SWITCH = """
    integer mutant;
    initial if (!$value$plusargs("mutant=%d", mutant)) mutant = 0;"""


@dataclass(frozen=True)
class Mutant:
    line: int
    change: str
    # The line, with `GUARD` for the test that turns the mutant on.
    guarded: str


def swapped(value: str) -> Iterator[tuple[str, str]]:
    for old, new in SWAPS.items():
        for nth, found in enumerate(re.finditer(re.escape(old), value), 1):
            change = f"{old.strip()} #{nth} to {new.strip() or 'nothing'}"
            yield change, value[: found.start()] + new + value[found.end() :]


def mutants_of(line: int, text: str) -> Iterator[Mutant]:
    if not (parts := STATEMENT.fullmatch(text)):
        return
    for part in "condition", "value":
        if (value := parts[part]) is None:
            continue
        changes = dict(swapped(value))
        if part == "condition":
            changes |= {"never": "1'b0", "always": "1'b1"}
        before, after = text[: parts.start(part)], text[parts.end(part) :]
        for change, mutated in changes.items():
            guarded = f"{before}GUARD ? ({mutated}) : ({value}){after}"
            yield Mutant(line, f"{part}: {change}", guarded)
    # Only a register can keep its value. With a condition of its own, `never` does this.
    if parts["condition"] is None and (parts["target"] or "").endswith("<= "):
        rest = text[parts.end("lead") :]
        yield Mutant(line, "deleted", f"{parts['lead']}begin if (!GUARD) {rest} end")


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
            shape = re.sub(r"_\d+|\[[\d:]+\]", "", brief(export.lines[line]))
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
            "GUARD", f"(harqack.mutant == {number})"
        )
        names.append(f"{export.name(mutant.line)} [{mutant.change}]\n")
    lines[lines.index(");", lines.index("module harqack ("))] += SWITCH

    args.out.mkdir(parents=True, exist_ok=True)
    (args.out / "names").write_text("".join(names))
    verilog, text = args.out / "harqack.v", "\n".join(lines) + "\n"
    # An unchanged file keeps its date, and is not compiled again.
    if not verilog.exists() or verilog.read_text() != text:
        verilog.write_text(text)


if __name__ == "__main__":
    main()
