"""The packed structs and enumerations of hdl/, as SystemVerilog, so that no rule holds a bit offset."""

import re
from pathlib import Path

HDL = Path(__file__).resolve().parents[2] / "hdl"
# A field with one of these names gets a trailing underscore.
KEYWORDS = {"cell", "context", "end", "large", "priority", "repeat", "small", "table", "time", "wait"}


def described() -> dict[str, list[tuple[str, str]]]:
    """Each type's members, lowest first. A field has a kind, and an enumeration's value has none."""
    types: dict[str, list[tuple[str, str]]] = {}
    for path in sorted(HDL.glob("*/src/**/*.rs")):
        text = re.sub(r"//.*", "", path.read_text())
        for name, body in re.findall(r"^ +([A-Z]\w*) \{((?:\s+\w+(?:: \w+)?,)+)\s+\}", text, re.MULTILINE):
            types[name] = re.findall(r"(\w+)(?:: (\w+))?,", body)
    return types


def declarations(rules: str) -> str:
    """The types that `rules` names, and those that they hold."""
    types = described()
    lines: dict[str, str] = {}

    def declare(name: str) -> str:
        members = types[name]
        if not members[0][1]:
            values = "".join(f" localparam {name}_{value} = {i};" for i, (value, _) in enumerate(members))
            lines[name] = f"typedef logic [{(len(members) - 1).bit_length() - 1}:0] {name};{values}"
        else:
            fields = "".join(f"{kind_of(kind)} {field}{'_' * (field in KEYWORDS)}; " for field, kind in members[::-1])
            lines[name] = f"typedef struct packed {{ {fields}}} {name};"
        return name

    def kind_of(kind: str) -> str:
        if kind == "bool":
            return "logic"
        return f"logic [{int(kind) - 1}:0]" if kind.isdigit() else declare(kind)

    for name in re.findall(r"\b[A-Z][a-z][A-Za-z0-9]*", re.sub(r"//.*", "", rules)):
        if name not in types:
            raise LookupError(f"hdl/ describes no type {name}")
        declare(name)
    return "\n".join(lines.values())


def registers(header: str) -> str:
    """The register addresses of the exported C header."""
    addresses = {name: int(value, 16) for name, value in re.findall(r"#define HARQACK_(REG_\w+) (0x\w\w)u", header)}
    addresses["REG_LAST"] = max(addresses.values())
    return "\n".join(f"localparam {name} = {value};" for name, value in addresses.items())
