"""Gives each exported file to its real consumer. Run it with `make test-export`."""

import os
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from systemrdl import RDLCompiler

HERE = Path(__file__).parent.resolve()
EXAMPLES = HERE.parent.parent / "examples"
HARQACK = Path(os.environ["HARQACK"]).resolve()
GCC = ["gcc", "-std=c99", "-O2", "-Wall", "-Wextra", "-Wconversion", "-Wpedantic"]

# The flags of each build, by the name of its top.
BUILDS = {
    "harqack": "",
    "single": "--build one-cell",
    "tiny": "--build one-cell --processes 8 --sps 0 --open-slots 1 --codebook-bits 128",
    "Odd_3": "--cells 3 --processes 16 --sps 5 --pdschs 3 --open-slots 21"
    " --codebook-bits 512 --two-priorities false",
}


def run(folder, *command, script=None):
    """The output of a command, which must succeed."""
    done = subprocess.run(
        command,
        cwd=folder,
        input=script,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=600,
        check=False,
    )
    assert done.returncode == 0, done.stdout
    return done.stdout


@pytest.fixture(scope="module")
def ip(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ip")
    for top, flags in BUILDS.items():
        run(folder, HARQACK, "export", "--out", ".", "--top", top, *flags.split())
    return folder


def registers(ip, top):
    compiler = RDLCompiler()
    compiler.compile_file(ip / f"{top}.rdl")
    return list(compiler.elaborate(f"{top}_regs").top.registers())


@pytest.mark.parametrize("top", BUILDS)
def test_icarus_has_no_warning(ip, top):
    assert run(ip, "iverilog", "-g2005", "-Wall", "-tnull", "-s", top, f"{top}.v") == ""


@pytest.mark.parametrize("top", BUILDS)
def test_verilator_has_no_warning(ip, top):
    run(ip, "verilator", "--lint-only", "-Wall", "--top-module", top, f"{top}.v")
    waived = re.findall(r"lint_off (\w+)", (ip / f"{top}.v").read_text())
    assert waived == ["UNUSEDSIGNAL", "DECLFILENAME", "TIMESCALEMOD"]


@pytest.mark.parametrize("timescale", ["", "`timescale 1ns / 1ps\n"])
@pytest.mark.parametrize("order", [1, -1])
def test_the_core_works_beside_a_file_with_or_without_a_timescale(ip, timescale, order):
    other = "module other(input a, output b);\n    assign b = a;\nendmodule\n"
    (ip / "other.v").write_text(timescale + other)
    sources = ["other.v", "tiny.v"][::order]
    run(ip, "verilator", "--lint-only", "-Wall", "-Wno-MULTITOP", *sources)
    assert run(ip, "iverilog", "-g2005", "-tnull", *sources) == ""
    # With -Wall, Icarus warns of any mix of files with and without.
    define = ["-DTINY_TIMESCALE"] if timescale else []
    assert run(ip, "iverilog", "-g2005", "-Wall", "-tnull", *define, *sources) == ""


def test_an_integrator_can_replace_every_memory(ip):
    core = run(ip, "verilator", "-E", "-DSINGLE_OWN_RAMS", "single.v")
    assert not re.search(r"\breg\b.*\w \[.*\];", core)
    run(ip, HARQACK, "vectors", "--build", "one-cell", EXAMPLES / "type1-tdd.toml")
    defines = ["-DSINGLE_OWN_RAMS", "-DHARQACK_TOP=single"]
    sources = [EXAMPLES / "testbench/vectors_tb.v", "single.v", HERE / "own_rams.v"]
    assert run(ip, "iverilog", "-g2005", "-Wall", *defines, *sources) == ""
    assert re.search("^PASS", run(ip, "vvp", "a.out"), re.MULTILINE)


def test_two_cores_in_one_design_reset_as_their_systemrdl_says(ip):
    sources = [HERE / "two_cores.v", "Odd_3.v", "tiny.v"]
    run(ip, "verilator", "--lint-only", "-Wall", "--timing", *sources)
    assert run(ip, "iverilog", "-g2005", "-Wall", "-o", "two.vvp", *sources) == ""
    rows = re.findall(r"^(\w\w) (\w+) (\w+)$", run(ip, "vvp", "two.vvp"), re.MULTILINE)
    for column, top in enumerate(["Odd_3", "tiny"], 1):
        read = {int(row[0], 16): row[column] for row in rows}
        checked = set()
        for register in registers(ip, top):
            resets = [(f.get_property("reset"), f.low) for f in register.fields()]
            if all(value is not None for value, _ in resets):
                expected = sum(value << low for value, low in resets)
                assert read[register.absolute_address] == f"{expected:08x}"
                checked.add(register.inst_name)
        assert checked > {"ID", "VERSION", "SIZES", "OPTIONS", "CONTROL", "ERRORS"}


def test_the_header_packs_known_words(ip):
    run(ip, *GCC, "-Werror", "-I.", "-o", "records", HERE / "records.c")
    run(ip, "./records")


def test_peakrdl_and_the_header_agree(ip):
    run(ip, "peakrdl", "ip-xact", "harqack.rdl", "-o", "harqack.xml")
    expected = {}
    for register in ElementTree.parse(ip / "harqack.xml").iterfind(".//{*}register"):
        name = register.findtext("{*}name")
        offset = register.findtext("{*}addressOffset")
        expected[f"REG_{name}"] = int(offset.removeprefix("'h"), 16)
        for field in register.iterfind("{*}field"):
            part = field.findtext("{*}name").upper()
            low, width = (
                int(field.findtext(f"{{*}}bit{x}")) for x in ["Offset", "Width"]
            )
            if name == "ERRORS":
                expected[f"CAUSE_{part}"] = low
            elif part != "VALUE" and (name, part) != ("OPEN_SLOT", "INDEX"):
                expected[f"{name}_{part}_SHIFT"] = low
                expected[f"{name}_{part}_MASK"] = 2**width - 1

    macros = run(ip, "gcc", "-dM", "-E", "harqack.h")
    pairs = re.findall(r"^#define HARQACK_(\w+) (\w+)u$", macros, re.MULTILINE)
    header = {name: int(value, 0) for name, value in pairs}
    assert {name: header.get(name) for name in expected} == expected
    assert {name for name in header if name.startswith("REG_")} < expected.keys()
    assert (expected["REG_STATUS"], expected["STATUS_ROOM_SHIFT"]) == (0x18, 16)


def test_fusesoc_runs_the_lint_target(ip, tmp_path):
    fusesoc = ["fusesoc", "--cores-root", ip]
    run(tmp_path, *fusesoc, "run", "--target", "lint", "harqack:ip:tiny")
    (arguments,) = tmp_path.glob("build/*/lint/*.vc")
    assert {"--lint-only", "-Wall"} <= set(arguments.read_text().split())


@pytest.mark.parametrize("name", ["tiny.xdc", "tiny.sdc"])
def test_the_constraints_are_tcl_and_time_every_port(ip, name):
    stubs = """
        proc get_ports {ports} { return $ports }
        proc show {kind ports} { foreach port $ports { puts "$kind $port" } }
        proc create_clock {_ name _ period ports} { show input $ports; puts $period }
        proc set_input_delay {_ clock delay ports} { show input $ports }
        proc set_output_delay {_ clock delay ports} { show output $ports }
    """
    timed = run(ip, "tclsh", script=f"{stubs}\nsource {name}\n").splitlines()
    top = (ip / "tiny.v").read_text().split("\nmodule tiny (")[1].split(");")[0]
    ports = re.findall(r"^ *(input|output) +\w+ *(\[.*\])? *(\w+),?$", top, re.MULTILINE)
    expected = [f"{way} {port}{'[*]' if bus else ''}" for way, bus, port in ports]
    assert sorted(timed) == sorted([*expected, f"{1000 / 245.76:.3f}"])
