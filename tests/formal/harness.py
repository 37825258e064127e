"""Cuts a block from the exported Verilog, and wraps it in its rules.

A rules file is the body of a module in which the block is `dut`. It sees each port by name, with the inputs
unconstrained, and an inner signal as `dut.instance.signal`. A memory also shows `watched`, any one address that the
solver picks, and `watched_word`, its contents. So what holds for that word holds for all.
"""

import re

TOP = "harqack"
PORT = re.compile(r"^ +(input|output) (?:wire|reg) *(\[\d+:0\])? *(\w+);", re.MULTILINE)
ARRAY = re.compile(r"reg \[(\d+):0\] (lane\d+|entries) \[0:(\d+)\];")
PROBE = re.compile(r"\bdut((?:\.\w+)+)")


def module_name(path: str) -> str:
    """The module of an instance, given as a dotted path from the top."""
    return "__".join([TOP, *filter(None, path.split("."))])


def modules_of(verilog: str) -> dict[str, str]:
    return {m[1]: m[0] for m in re.finditer(r"^module (\w+)\(.*?^endmodule\n", verilog, re.MULTILINE | re.DOTALL)}


def unconstrained(module: str) -> str:
    """The same ports, with any value on each output at each clock."""
    lines = [module.splitlines()[0]]
    for direction, width, name in PORT.findall(module):
        lines.append(f"{direction} wire {width} {name};")
        if direction == "output":
            lines.append(f"assign {name} = $anyseq;")
    return "\n".join([*lines, "endmodule\n"])


def with_watch(module: str) -> str:
    arrays = ARRAY.findall(module)
    if not arrays:
        return module
    width = sum(int(top) + 1 for top, _, _ in arrays)
    word = ", ".join(f"{name}[watched]" for _, name, _ in arrays[::-1])
    return module.replace(
        "endmodule",
        f"    wire [{max(int(arrays[0][2]).bit_length(), 1) - 1}:0] watched = $anyconst;\n"
        f"    wire [{width - 1}:0] watched_word = {{{word}}};\nendmodule",
    )


def cut(modules: dict[str, str], name: str, free: set[str]) -> dict[str, str]:
    """A module and all below it, with those in `free` unconstrained."""
    if name in free:
        return {name: unconstrained(modules[name])}
    kept = {name: with_watch(modules[name])}
    for child in re.findall(rf"^ +({TOP}__\w+) \w+\($", modules[name], re.MULTILINE):
        kept |= cut(modules, child, free)
    return kept


def probe(modules: dict[str, str], name: str, path: str) -> str:
    """Yosys has no hierarchical names, but joins a `hierconn` wire to the signal of its name when it flattens."""
    *instances, signal = path.split(".")[1:]
    module = modules.get("__".join([name, *instances]), "")
    declared = re.search(rf"\b(?:wire|reg) *(\[\d+:0\])? *{signal}(?:;| =)", module)
    if not declared:
        raise LookupError(f"{name} has no signal dut{path}")
    wire = f"wire {declared[1] or ''}"
    return f"(* hierconn *) {wire} \\dut{path} ; {wire} dut{path.replace('.', '__')} = \\dut{path} ;"


def wrapped(modules: dict[str, str], name: str, declarations: str, rules: str) -> str:
    """The top module of a proof."""
    ports = PORT.findall(modules[name])
    return "\n".join(
        [
            "`default_nettype none",
            "module proof(" + ", ".join(f"{way} wire {width} {port}" for way, width, port in ports) + ");",
            f"{name} dut(" + ", ".join(f".{port}({port})" for _, _, port in ports) + ");",
            *(probe(modules, name, path) for path in sorted(set(PROBE.findall(rules)))),
            declarations,
            PROBE.sub(lambda match: match[0].replace(".", "__"), rules),
            "endmodule\n",
        ]
    )
