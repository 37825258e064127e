"""Cuts a block from the exported Verilog, and wraps it in its rules.

A rules file is the body of a module in which the block is `dut`. It sees each port by name, with the inputs
unconstrained; all the fields of a port as `{port_*}`; and an inner signal as `dut.instance.signal`. A memory also shows
`watched`, any one address that the solver picks, and `watched_word`, its contents. So what holds for that word holds
for all. A table that a proof lists as fixed shows `watched`, and each field of that entry as `watched_field`.
"""

import re

TOP = "harqack"
PORT = re.compile(r"^ +(input|output) (?:wire|reg) *(\[\d+:0\])? *(\w+),?$", re.MULTILINE)
INSTANCE = re.compile(rf"^ +({TOP}__\w+) (#\(.*\) )?(\w+) \($", re.MULTILINE)
PROBE = re.compile(r"\bdut((?:\.\w+)+)")
FIELDS = re.compile(r"\{(\w+_)\*\}")
WATCH = """    wire [ADDRESS_BITS-1:0] watched = $anyconst;
    wire [WIDTH-1:0] watched_word = storage[watched];
endmodule"""

Modules = dict[str, str]


def modules_of(verilog: str) -> Modules:
    return {m[1]: m[0] for m in re.finditer(r"^module (\w+) .*?^endmodule\n", verilog, re.MULTILINE | re.DOTALL)}


def instance(modules: Modules, path: str, name: str = TOP) -> tuple[str, str]:
    """The module and the parameters of an instance, given as a dotted path from the module `name`."""
    parameters = ""
    for step in filter(None, path.split(".")):
        children = {child: (module, values) for module, values, child in INSTANCE.findall(modules[name])}
        if step not in children:
            raise LookupError(f"{name} has no instance {step}")
        name, parameters = children[step]
    return name, parameters


def with_body(module: str, body: list[str]) -> str:
    ports = ",\n".join(f"    {way} wire {width} {port}" for way, width, port in PORT.findall(module))
    return "\n".join([module.splitlines()[0], ports, ");", *body, "endmodule\n"])


def unconstrained(module: str) -> str:
    """The same ports, with any value on each output at each clock."""
    return with_body(module, [f"assign {port} = $anyseq;" for way, _, port in PORT.findall(module) if way == "output"])


def fixed_table(module: str) -> str:
    """A `Table` that is not written. Two clocks after a read of `watched` it gives that entry, and otherwise anything."""
    body = ["reg addressed;", "reg found;"]
    for way, width, port in (ports := PORT.findall(module)):
        if way == "output":
            field = port.replace("entry", "watched", 1)
            body += [f"wire {width} {field} = $anyconst;", f"wire {width} other_{port} = $anyseq;"]
            body += [f"assign {port} = found ? {field} : other_{port};"]
    index = [(width, port) for _, width, port in ports if port.startswith("index")]
    body += [f"wire {width} {port.replace('index', 'watched', 1)} = $anyconst;" for width, port in index]
    same = " && ".join(f"{port} == {port.replace('index', 'watched', 1)}" for _, port in index)
    body += [f"always @(posedge clock) {{found, addressed}} <= {{addressed, read ? {same} : addressed}};"]
    return with_body(module, body)


def cut(modules: Modules, name: str) -> Modules:
    """A module and all below it."""
    module = modules[name]
    kept = {name: module.replace("endmodule", WATCH) if name.endswith("_ram") else module}
    for child, _, _ in INSTANCE.findall(module):
        kept |= cut(modules, child)
    return kept


def probe(modules: Modules, name: str, path: str) -> str:
    """Yosys has no hierarchical names, but joins a `hierconn` wire to the signal of its name when it flattens."""
    parent, signal = path.rsplit(".", 1)
    module, parameters = instance(modules, parent, name)
    declared = re.search(rf"\b(?:wire|reg) *(\[[\w-]+:0\])? *{signal}(?:[;,\n]| =)", modules[module])
    if not declared:
        raise LookupError(f"{name} has no signal dut{path}")
    wire = f"wire {declared[1] or ''}"
    for parameter, value in re.findall(r"\.(\w+)\((\d+)\)", parameters):
        wire = wire.replace(parameter, value)
    return f"(* hierconn *) {wire} \\dut{path} ; {wire} dut{path.replace('.', '__')} = \\dut{path} ;"


def wrapped(modules: Modules, name: str, declarations: str, rules: str) -> str:
    """The top module of a proof."""
    ports = PORT.findall(modules[name])

    def fields(match: re.Match[str]) -> str:
        return "{" + ", ".join(port for _, _, port in ports[::-1] if port.startswith(match[1])) + "}"

    return "\n".join(
        [
            "`default_nettype none",
            "module proof(" + ", ".join(f"{way} wire {width} {port}" for way, width, port in ports) + ");",
            f"{name} dut(" + ", ".join(f".{port}({port})" for _, _, port in ports) + ");",
            *(probe(modules, name, path) for path in sorted(set(PROBE.findall(rules)))),
            declarations,
            FIELDS.sub(fields, PROBE.sub(lambda match: match[0].replace(".", "__"), rules)),
            "endmodule\n",
        ]
    )
