"""Runs the commands that the manual prints."""

import re
import subprocess
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORKFLOW = ROOT / "examples/ci/harqack.yml"


def blocks(page: str) -> list[str]:
    """The shell blocks of a page."""
    text = (ROOT / page).read_text("utf-8")
    return re.findall(r"^```sh\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def block(text: str, without: str | None = None) -> str:
    """The one shell block of the installation page that has `text`."""
    found = [block for block in blocks("docs/install.md") if text in block]
    [only] = [block for block in found if without is None or without not in block]
    return only


def shell(
    script: str, folder: Path, environment: Mapping[str, str], status: int = 0
) -> str:
    """All that a script prints. It must end with `status`."""
    done = subprocess.run(
        ["/bin/bash", "-eo", "pipefail", "-c", script],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=3600,
        check=False,
    )
    assert done.returncode == status, done.stdout
    return done.stdout
