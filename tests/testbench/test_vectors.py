"""The files of `harqack vectors`, through the shipped testbench and the exported core, under Icarus Verilog."""

import json

import pytest
from support import EXAMPLES, FAULTS, HARQACK, ROOT, run

# Icarus is slow, so a wait that fails must be short.
FLAGS = ["-g2005", "-Wall", "-DHARQACK_COLLISIONS", "-Pvectors_tb.PATIENCE=2000"]


def compiled(folder, *flags):
    run(HARQACK, "export", "--out", folder, "--top", "uci", *flags)
    sources = [EXAMPLES / "vectors_tb.v", folder / "uci.v"]
    run("iverilog", *FLAGS, "-DHARQACK_TOP=uci", "-o", folder / "tb", *sources)
    return folder / "tb"


@pytest.fixture(scope="module")
def default(tmp_path_factory):
    return compiled(tmp_path_factory.mktemp("default"))


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """A build of other sizes than the two that have names, and its flags."""
    flags = ["--build", "one-cell", "--cells", "2", "--codebook-bits", "128"]
    return compiled(tmp_path_factory.mktemp("small"), *flags), flags


def play(testbench, vectors, *options, succeeds=True):
    printed = run(
        "vvp", "-n", testbench, f"+vectors={vectors}", *options, succeeds=succeeds
    )
    assert printed.splitlines()[-1].startswith("PASS" if succeeds else "FAIL")
    return printed


def test_the_examples_pass(default, tmp_path):
    examples = sorted((ROOT / "examples").glob("*.toml"))
    run(HARQACK, "vectors", *examples, "--out", tmp_path)
    assert play(default, tmp_path).startswith(f"PASS: {len(examples)} scenarios")


def test_faults_silences_and_generated_reports_pass_under_stalls(small, tmp_path):
    testbench, flags = small
    names = ["no-occasion", "slot-passed", "stray-verdict"]
    faults = [path.read_text().splitlines()[1] for path in FAULTS if path.stem in names]
    config = json.loads(faults[-1])["config"]
    dci = {
        "type": "dci",
        "cell": 0,
        "format": "1_1",
        "row": 0,
        "k1": 4,
        "counter_dai": 1,
    }
    events = [
        dci | {"slot": slot, "harq": 0, "results": [True]}
        for slot in ["1023.18", "0.9", 10**9]
    ]
    source = tmp_path / "mixed.jsonl"
    source.write_text(
        "\n".join([*faults, json.dumps({"config": config, "events": events})])
    )
    run(HARQACK, "vectors", source, "--allow-faults", "--out", tmp_path, *flags)
    assert play(testbench, tmp_path, "+stalls").startswith("PASS: 4 scenarios")


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (
            "output.hex",
            "1_ffffffff_00000005",
            "1_ffffffff_00000007",
            "output.hex:2: got 00000005",
        ),
        (
            "output.hex",
            "1_ffffffff_00000005",
            "0_ffffffff_00000005",
            "output.hex:2: got 00000005 with TLAST 1",
        ),
        (
            "scenarios.hex",
            "00000004_00000000",
            "00000004_00000002",
            "Errors is 00000000, expected 00000002",
        ),
        (
            "scenarios.hex",
            "00000004_00000000",
            "00000002_00000000",
            "after the last expected word",
        ),
        ("scenarios.hex", "00000004_00000000", "00000005_00000000", "timed out"),
        (
            "counts.hex",
            "00000000 // the core's Options",
            "00000001 //",
            "for another build",
        ),
    ],
    ids=["bit", "tlast", "errors", "extra-word", "missing-word", "build"],
)
def test_a_planted_difference_fails(small, tmp_path, name, old, new, message):
    testbench, flags = small
    run(
        HARQACK,
        "vectors",
        ROOT / "examples/type2-lost-dci.toml",
        "--out",
        tmp_path,
        *flags,
    )
    text = (tmp_path / name).read_text()
    assert text.count(old) == 1
    (tmp_path / name).write_text(text.replace(old, new))
    assert message in play(testbench, tmp_path, succeeds=False)
