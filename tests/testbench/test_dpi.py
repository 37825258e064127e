"""The SystemVerilog package under Verilator: the scoreboard example, and the class on the project's cases."""

import json
import re

import pytest
from support import CASES, EXAMPLES, INCLUDE, LIBRARIES, run

PACKAGE = INCLUDE / "harqack_ue_pkg.sv"
CONFIG = f"+config={EXAMPLES / 'scoreboard.toml'}"
RENAMED = {"cell": "cell_index", "priority": "priority_index"}


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    """Builds a simulation. All share a folder, so that Verilator's runtime is compiled once."""
    folder = tmp_path_factory.mktemp("verilated")

    def verilate(top, *sources):
        make = "-s -o Vtop.mk OPT_FAST=-O0 OPT_GLOBAL=-O0"
        flags = ["--binary", "--prefix", "Vtop", "-Mdir", folder, "-MAKEFLAGS", make]
        link = ["-LDFLAGS", f"-L{LIBRARIES} -Wl,-rpath,{LIBRARIES} -lharqack_ue"]
        run("verilator", *flags, *link, "--top-module", top, PACKAGE, *sources)
        return folder / "Vtop"

    return verilate


def scoreboard(build, design):
    sources = [EXAMPLES / name for name in ["scoreboard.sv", "scoreboard_tb.sv"]]
    return build("scoreboard_tb", design, *sources)


def test_the_scoreboard_passes_the_design_and_stops_on_a_refused_call(build):
    simulation = scoreboard(build, EXAMPLES / "type2_codebook.sv")
    assert "PASS: 2000 codebooks" in run(simulation, CONFIG)
    printed = run(simulation, "+config=missing.toml", succeeds=False)
    assert "harqack: missing.toml: cannot be read" in printed


def test_the_scoreboard_finds_a_planted_fault(build, tmp_path):
    # Only three lost DCIs in a row show this one: it misses a wrap of the DAI.
    text = (EXAMPLES / "type2_codebook.sv").read_text()
    assert text.count("dai <= latest_dai") == 1
    design = tmp_path / "type2_codebook.sv"
    design.write_text(text.replace("dai <= latest_dai", "dai < latest_dai"))
    printed = run(scoreboard(build, design), CONFIG, succeeds=False)
    found = re.search(r"MISMATCH .* design has (\d+) bits .* model (\d+) bits", printed)
    assert int(found[2]) - int(found[1]) == 4


def arguments(event):
    """An event's method, and its named arguments."""
    keys = {key: value for key, value in event.items() if value is not None}
    method, results = keys.pop("type"), keys.pop("results", [])
    keys.pop("expect", None)
    keys |= {f"grant_{key}": value for key, value in keys.pop("grant", {}).items()}
    for name in {"format", "purpose", "enabled_tbs", "channel"} & keys.keys():
        keys[name] = f"HARQACK_UE_{name}_{keys[name]}".upper().replace("-", "_")
    if method == "decode" and "sps" in keys:
        method = "decode_sps"
    elif "sps" in keys:
        keys["sps"] = sum(1 << index for index in keys["sps"])
    for prefix, tb in zip(["", "second_"], results, strict=False):
        keys[f"{prefix}crc"] = tb["crc"] if isinstance(tb, dict) else tb
        if isinstance(tb, dict):
            keys[f"{prefix}code_blocks"] = json.dumps(tb["code_blocks"])
    for name in ["ndi", "ul_dai"]:
        keys |= zip([name, f"second_{name}"], keys.pop(name, []), strict=False)
    return method, {
        RENAMED.get(name, name): int(value) if isinstance(value, bool) else value
        for name, value in keys.items()
    }


def test_the_class_takes_every_key(build, tmp_path):
    """Plays, for each argument of each method, the shortest case that gives it a value other than 0."""
    cases = [
        json.loads(line) for path in CASES for line in path.read_text().splitlines()
    ]
    covered, lines, expected = set(), [], []
    for case in sorted(cases, key=lambda case: len(case["events"])):
        calls = [arguments(event) for event in case["events"]]
        used = {
            (method, name) for method, given in calls for name in given if given[name]
        }
        if used <= covered:
            continue
        covered |= used
        lines.append(
            f"ue.configure({json.dumps(json.dumps({'config': case['config']}))});"
        )
        for event, (method, given) in zip(case["events"], calls, strict=True):
            named = ", ".join(f".{name}({value})" for name, value in given.items())
            lines.append(
                f'if (ue.{method}({named}) != 0) $fatal(1, "%s", ue.message());'
            )
            if {"bits", "n_harq"} <= event.get("expect", {}).keys():
                lines.append(
                    '$display("= %0d %0d [%s]", ue.length(), ue.n_harq(), ue.bits());'
                )
                bits, n_harq = event["expect"]["bits"], event["expect"]["n_harq"]
                expected.append(
                    f"= {len(bits)} {-1 if n_harq is None else n_harq} [{bits}]"
                )
    assert len(covered) >= 40
    source = tmp_path / "cases.sv"
    source.write_text(
        "module cases; import harqack_ue_pkg::*; harqack_ue ue;\ninitial begin #1 ue = new();\n"
        + "\n".join(lines)
        + "\nue.reset(); ue.free(); $finish; end endmodule\n"
    )
    printed = run(build("cases", "-Wno-WIDTH", source)).splitlines()
    assert [line for line in printed if line.startswith("=")] == expected
