"""Names for the lines of the exported Verilog, and the files that give reasons by those names."""

import re
import tomllib
from pathlib import Path

# The first or a middle line of a statement.
WRAPPED = re.compile(
    r" +(?![ .]|input |output |//|\(\*|harqack__).*(?<!;)(?<!\bbegin)(?<!\bend)(?<!endcase)"
)


class Export:
    """The export has a module for each instance, so many modules differ only in their names."""

    def __init__(self, path: Path) -> None:
        self.lines = path.read_text().splitlines()
        # A statement that the export wraps is whole on its first line, and the others are empty.
        for number in reversed(range(len(self.lines) - 1)):
            if WRAPPED.fullmatch(self.lines[number]):
                self.lines[number] += " " + self.lines[number + 1].strip()
                self.lines[number + 1] = ""
        # For each line: its module, and the same line of the first module that equals it.
        self.module: dict[int, str] = {}
        self.original: dict[int, int] = {}
        first: dict[str, int] = {}
        for start, line in enumerate(self.lines):
            if named := re.match(r"module (\w+)", line):
                end = self.lines.index("endmodule", start)
                body = "\n".join(self.lines[start:end]).replace(named[1], "")
                offset = first.setdefault(body, start) - start
                short = named[1].removeprefix("harqack__").removeprefix("engine__")
                for number in range(start, end):
                    self.module[number] = short.replace("__", ".")
                    self.original[number] = number + offset

    def name(self, line: int) -> str:
        """It outlasts a change elsewhere, as a line number would not."""
        return f"{self.module[line]}: {brief(self.lines[line])}"


def brief(text: str) -> str:
    """A statement without what only frames it, and without the numbers of its intermediate values."""
    text = text.strip().removesuffix(" begin").removeprefix("assign ")
    return re.sub(r"_v\d+\b", "", text.removeprefix("end "))


class Reasons:
    """A TOML file of `[[reason]]` tables, each with `why` and the `names` that it explains.

    In a name, `*` stands for any text.
    """

    def __init__(self, file: str) -> None:
        tables = tomllib.loads(Path(__file__).with_name(file).read_text()).get(
            "reason", []
        )
        self.tables = {name: table for table in tables for name in table["names"]}
        self.used: set[str] = set()

    def find(self, name: str) -> dict[str, object]:
        for pattern, table in self.tables.items():
            if re.fullmatch(re.escape(pattern).replace(r"\*", ".*"), name):
                self.used.add(pattern)
                return dict(table)
        return {}

    def unused(self) -> list[str]:
        return [name for name in self.tables if name not in self.used]
