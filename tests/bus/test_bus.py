"""The exported Verilog under Icarus, from all X. Run it with `make test-bus`."""

import os
import re
from pathlib import Path

import pytest
from cocotb_tools.runner import get_runner

REPLAY = Path(os.environ["REPLAY"]).resolve()
VERILOG = (REPLAY / "export/harqack.v").read_text()
# A loop of zero delay stops simulated time, so only the wall clock can end it.
os.environ["SIM_CMD_PREFIX"] = "timeout --signal KILL 300"


def simulate(folder, test, recording, verilog=VERILOG):
    """Whether a test of bench.py passes, and its log."""
    source, log = folder / "harqack.v", folder / "log"
    source.write_text(verilog)
    runner = get_runner("icarus")
    runner.build(
        sources=[source],
        hdl_toplevel="harqack",
        defines={"HARQACK_COLLISIONS": 1},
        build_dir=folder,
        timescale=("1ns", "1ps"),
    )
    try:
        runner.test(
            test_module="bench",
            hdl_toplevel="harqack",
            testcase=test,
            seed=1,
            log_file=log,
            extra_env={"RECORDING": str(recording), "COCOTB_LOG_LEVEL": "WARNING"},
        )
    except (RuntimeError, SystemExit):
        return False, log.read_text()
    return True, log.read_text()


@pytest.mark.parametrize(
    ("test", "recording"),
    [
        ("axi", REPLAY / "examples.replay"),
        ("axi", Path(__file__).resolve().parents[1] / "replay/registers.replay"),
        ("pcie", REPLAY / "bar.replay"),
    ],
    ids=["streams", "registers", "pcie"],
)
def test_the_core_does_as_recorded(tmp_path, test, recording):
    passed, log = simulate(tmp_path, test, recording)
    assert passed, log
    assert re.search(r"\d+ codebooks are right", log), log


# The text of the export, what replaces it, and what the bench must then say.
FAULTS = {
    "no-reset": ("raised <= 1'b0;", "raised <= raised;", "irq is X after reset"),
    "misplaces-bits": (
        "doubled << filled;",
        "doubled << (filled + 4'd1);",
        "the codebook has 0x\\w+, not",
    ),
    "ignores-back-pressure": (
        " = m_axis_tready;",
        " = 1'b1;",
        "at .*examples.replay:\\d+: pop",
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_fails(tmp_path, fault):
    old, new, symptom = FAULTS[fault]
    assert VERILOG.count(old) == 1
    recording = REPLAY / "examples.replay"
    passed, log = simulate(tmp_path, "axi", recording, VERILOG.replace(old, new))
    assert not passed
    assert re.search(symptom, log), log
