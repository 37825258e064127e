"""What the tests share. Run them with `make test-testbench`."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
HARQACK = Path(os.environ["HARQACK"]).resolve()
LIBRARIES = Path(os.environ.get("LIBRARIES", HARQACK.parent)).resolve()
INCLUDE = ROOT / "cli/capi/include"
EXAMPLES = ROOT / "examples/testbench"
CASES = sorted((ROOT / "tests/cases").glob("*.jsonl"))
FAULTS = sorted((ROOT / "tests/cases/faults").glob("*.jsonl"))


def run(*command: str | Path, script: str | None = None, succeeds: bool = True) -> str:
    """The output of a command, which must end as `succeeds` says."""
    done = subprocess.run(
        command,
        input=script,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=900,
        check=False,
    )
    assert (done.returncode == 0) == succeeds, done.stdout[-4000:]
    return done.stdout
