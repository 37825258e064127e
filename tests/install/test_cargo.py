"""Runs the manual's `cargo install` lines. Run it with `make test-install`."""

import json
import os
import re
import shutil
from pathlib import Path

import pytest
import yaml
from manual import ROOT, WORKFLOW, block, blocks, shell

BUILD = Path(os.environ["INSTALL_BUILD"])
WITH_VERILATOR = block("cargo install", without="--no-default-features")
WITHOUT_VERILATOR = block("--no-default-features")
EXAMPLE = "harqack example type2-lost-dci | harqack run"


def builder(root):
    """A user's environment, which has nothing of the checkout's configuration."""
    unset = "CXXFLAGS", "VERILATOR_ROOT", "MAKEFLAGS"
    kept = {name: value for name, value in os.environ.items() if name not in unset}
    return kept | {"CARGO_TARGET_DIR": str(BUILD), "CARGO_INSTALL_ROOT": str(root)}


def install(line, folder, path=os.environ["PATH"]):
    """Installs into `folder`, and returns an environment that has only that."""
    # Only crates that read no flag and need no tool stay built from the last run.
    for pattern in "harqack*", "verilat*":
        for fingerprint in BUILD.glob(f"release/.fingerprint/{pattern}"):
            shutil.rmtree(fingerprint)
    shell(line, ROOT, builder(folder) | {"PATH": path})
    assert os.listdir(folder / "bin") == ["harqack"]
    return {"PATH": str(folder / "bin")}


def reports(script, folder, environment):
    """The bits of each report, and whether the core gave them."""
    rows = map(json.loads, shell(script, folder, environment).splitlines())
    return [(row["bits"], "latency_cycles" in row) for row in rows]


def test_the_readme_has_the_line_of_the_manual():
    def words(script):
        return script.replace("\\\n", " ").split()

    readme = " ".join(words("".join(blocks("README.md"))))
    assert " ".join(words(WITH_VERILATOR)) in readme


def test_without_verilator(tmp_path):
    tools = tmp_path / "tools"
    tools.mkdir()
    for folder in filter(os.path.isdir, os.get_exec_path()):
        for tool in Path(folder).iterdir():
            link = tools / tool.name
            if not re.search(r"verilator|\+\+", tool.name) and not link.is_symlink():
                link.symlink_to(tool)
    user = install(WITHOUT_VERILATOR, tmp_path, str(tools))

    expected = [("1010", False), ("10", False)]
    assert reports(f"{EXAMPLE} --format json -", tmp_path, user) == expected
    shell("harqack example cbg >cbg.toml", tmp_path, user)
    for command in (
        "run --backend rtl cbg.toml",
        "run --backend cosim cbg.toml",
        "regress",
    ):
        message = shell(f"harqack {command}", tmp_path, user, status=2)
        assert "built without Verilator" in message
    # The device backend gets as far as the bus, where this file is no core.
    (tmp_path / "bar").write_bytes(bytes(1 << 20))
    message = shell("harqack run --device map:bar cbg.toml", tmp_path, user, status=2)
    assert "no harqack core here" in message
    shell("harqack export --out ip", tmp_path, user)
    assert "module harqack" in (tmp_path / "ip/harqack.v").read_text()


@pytest.fixture(scope="module")
def with_verilator(tmp_path_factory):
    return install(WITH_VERILATOR, tmp_path_factory.mktemp("root"))


def test_with_verilator(with_verilator, tmp_path):
    assert "1010" in shell(block("harqack example"), tmp_path, with_verilator)
    expected = [("1010", True), ("10", True)]
    assert reports(f"{EXAMPLE} --format json -", tmp_path, with_verilator) == expected


def test_the_workflow_installs(with_verilator, tmp_path):
    """With the same flags and commit, it finds the core already built."""
    workflow = yaml.safe_load(WORKFLOW.read_text())
    *_, step, upload = workflow["jobs"]["install"]["steps"]
    assert f'CXXFLAGS="{step["env"]["CXXFLAGS"]}"' in WITH_VERILATOR
    record = Path(with_verilator["PATH"]).with_name(".crates.toml").read_text()
    [commit] = re.findall("#([0-9a-f]{40})", record)
    source = {"HARQACK_GIT": ROOT.as_uri(), "HARQACK_COMMIT": commit}
    assert set(source) <= set(workflow["env"])
    shell(step["run"], tmp_path, builder(tmp_path / "unused") | step["env"] | source)
    user = {"PATH": str((tmp_path / upload["with"]["path"]).parent)}
    expected = [("1010", True), ("10", True)]
    assert reports(f"{EXAMPLE} --format json -", tmp_path, user) == expected
