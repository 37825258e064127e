"""Uses the archive outside the checkout. Run it with `make test-dist`."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml
from manual import ROOT, WORKFLOW, block, shell

[ARCHIVE] = Path(os.environ["DIST"]).glob("*.tar.gz")
SYSTEM = {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin"}


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    shutil.copy(ARCHIVE, home)
    script = block("tar -x") + block("harqack example")
    assert "1010" in shell(script, home, SYSTEM | {"HOME": str(home)})
    return home / ".local/opt/harqack"


@pytest.fixture
def environment(installed):
    return {"PATH": f"{installed}/bin:{SYSTEM['PATH']}"}


def test_it_is_named_for_its_version(environment, tmp_path):
    version = shell("harqack --version", tmp_path, environment).split()[1]
    assert ARCHIVE.name.startswith(f"harqack-{version}-")


def test_it_holds_what_the_manual_lists(installed):
    page = (ROOT / "docs/install.md").read_text("utf-8")
    table = page.split("| In the archive |")[1].split("\n\n")[0]
    cells = [row.split("|")[1] for row in table.splitlines()[2:]]
    listed = re.findall("`(.*?)`", " ".join(cells))
    assert [name for name in listed if not (installed / name).exists()] == []
    assert {name.split("/")[0] for name in listed} == set(os.listdir(installed))


def test_its_pages_link_only_to_its_own_files(installed):
    pages = [installed / "README.md", *(installed / "docs").glob("*.md")]
    links = [(page, link) for page in pages for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text())]
    assert (installed / "docs/testbenches.md", "../include/harqack_ue.h") in links
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


def test_the_binary_needs_the_libraries_that_the_manual_names(installed):
    dynamic = shell("readelf -d bin/harqack", installed, SYSTEM)
    needed = set(re.findall(r"NEEDED.*\[(lib.*)\]", dynamic))
    page = (ROOT / "docs/install.md").read_text("utf-8")
    assert needed == set(re.findall(r"`(lib[\w+]+\.so\.\d+)`", page))


def test_it_co_simulates_in_a_root_with_only_those(installed, tmp_path):
    jail = ["unshare", "--map-root-user", f"--root={tmp_path}"]
    if subprocess.run([*jail[:2], "true"], check=False).returncode != 0:
        pytest.skip("this machine gives no user namespace")
    shutil.copy(installed / "bin/harqack", tmp_path)
    for library in re.findall(r"/\S+", shell("ldd harqack", tmp_path, SYSTEM)):
        copy = tmp_path / library.lstrip("/")
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(library, copy)
    harqack = " ".join([*jail, "/harqack"])
    script = f"{harqack} example type2-lost-dci | {harqack} run --format json -"
    rows = [json.loads(row) for row in shell(script, tmp_path, SYSTEM).splitlines()]
    assert [row["bits"] for row in rows] == ["1010", "10"]
    assert all(row["latency_cycles"] > 0 for row in rows)


def test_its_examples_schema_and_completions_work(installed, environment):
    script = """
        harqack run examples/*.toml >/dev/null
        harqack schema | cmp - docs/scenario.schema.json
        source completions/harqack.bash
        complete -p harqack"""
    assert "-F _harqack" in shell(script, installed, environment)


@pytest.mark.parametrize("library", ["lib/libharqack_ue.a -lm", "-Llib -lharqack_ue"])
def test_a_program_links_with_its_c_library(installed, tmp_path, library):
    example, program = "examples/testbench", tmp_path / "first_codebook"
    script = f"""
        cc -Iinclude {example}/first_codebook.c {library} -o {program}
        LD_LIBRARY_PATH=lib {program} {example}/scoreboard.toml"""
    assert shell(script, installed, SYSTEM) == "101, n_HARQ-ACK 3\n"


def test_every_linked_crate_has_its_notice(installed):
    tree = "cargo tree --locked -p harqack -p harqack-capi -e normal,no-proc-macro"
    lines = shell(f"{tree} --quiet --prefix none", ROOT, os.environ)
    crates = set(re.findall(r"(?m)^(?!harqack)(\S+) v(\S+)", lines))
    notices = (installed / "licenses/crates.txt").read_text("utf-8")
    assert "verilated" in dict(crates)
    assert crates <= set(re.findall(r"(?m)^(\S+) (\S+) \(", notices))
    verilator = (installed / "licenses/verilator.txt").read_text("utf-8")
    assert "Wilson Snyder" in verilator and "Standard Version" in verilator


def job(name, installed, folder, status=0, values=None):
    """Runs a job's shell steps with the archive's binary as its download.

    The last must end with `status`. Returns the folder that the job uploads.
    """
    workflow = yaml.safe_load(WORKFLOW.read_text())
    *steps, upload = workflow["jobs"][name]["steps"]
    paths = folder / "github-path"
    paths.write_text("")
    for step in steps:
        if step.get("uses", "").startswith("actions/download-artifact@"):
            # A download loses the permission to run.
            (folder / step["with"]["path"]).mkdir()
            copy = folder / step["with"]["path"] / "harqack"
            shutil.copyfile(installed / "bin/harqack", copy)
        elif "run" in step:
            given = workflow["env"] | step.get("env", {})
            assert set(values or {}) <= set(given) or step is not steps[-1]
            environment = given | (values or {})
            environment["PATH"] = ":".join([*paths.read_text().split(), SYSTEM["PATH"]])
            environment["GITHUB_PATH"] = str(paths)
            shell(step["run"], folder, environment, status if step is steps[-1] else 0)
    return folder / upload["with"]["path"]


@pytest.mark.parametrize(("bits", "status"), [("1010", 0), ("1011", 1)])
def test_the_workflow_checks_scenarios(installed, tmp_path, bits, status):
    text = (installed / "examples/type2-lost-dci.toml").read_text()
    (tmp_path / "scenarios/deeper").mkdir(parents=True)
    (tmp_path / "scenarios/deeper/a b.TOML").write_text(text.replace("1010", bits))
    shutil.copy(installed / "docs/scenario.schema.json", tmp_path / "scenarios")
    results = job("scenarios", installed, tmp_path, status)
    rows = (results / "codebooks.jsonl").read_text().splitlines()
    assert [json.loads(row)["bits"] for row in rows] == ["1010", "10"]
    assert ("1011" in (results / "messages.txt").read_text()) == bool(status)


def test_the_workflow_fails_with_no_scenario(installed, tmp_path):
    (tmp_path / "scenarios").mkdir()
    job("scenarios", installed, tmp_path, status=2)


def test_the_workflow_runs_a_shard(installed, tmp_path):
    values = {"SEED": "21000000000", "SHARD": "2/4", "CODEBOOKS": "400"}
    kept = job("regress", installed, tmp_path, values=values)
    assert "rules exercised" in (kept / "log.txt").read_text()
