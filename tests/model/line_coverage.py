"""Measures the golden model's line coverage. Fails below the floor, or if holes.toml is not the list of holes."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

FLOOR = 0.95
HERE = Path(__file__).resolve().parent
SOURCE = Path("model/golden/src").resolve()


def output(*command: str | Path, **env: str) -> str:
    return subprocess.run(command, env=os.environ | env, check=True, stdout=subprocess.PIPE, text=True).stdout


def llvm_tool(name: str) -> Path:
    """A tool of the compiler's own LLVM version: rustup's if it is there, and otherwise the distribution's."""
    bundled = Path(output("rustc", "--print", "target-libdir").strip()).with_name("bin") / name
    if bundled.exists():
        return bundled
    major = re.findall(r"LLVM version: (\d+)", output("rustc", "-vV"))[0]
    if not shutil.which(f"{name}-{major}"):
        subprocess.run([".ci/install", f"llvm-{major}"], check=False)
    return Path(shutil.which(f"{name}-{major}") or sys.exit(f"no {name}: run `rustup component add llvm-tools`"))


def measure(work: Path) -> dict[tuple[Path, int], int]:
    """Runs the model's tests, and returns how often each line ran."""
    build = "cargo test --locked -p harqack-model --test cases --no-run --message-format json-render-diagnostics"
    messages = output(*build.split(), RUSTC_WORKSPACE_WRAPPER=str(HERE / "instrument.sh"))
    (test,) = filter(None, (json.loads(message).get("executable") for message in messages.splitlines()))
    raw, profile = work / "cases.profraw", work / "cases.profdata"
    subprocess.run([test, "--include-ignored", "-q"], env=os.environ | {"LLVM_PROFILE_FILE": str(raw)}, check=True)
    output(llvm_tool("llvm-profdata"), "merge", "-sparse", raw, "-o", profile)
    lcov = output(llvm_tool("llvm-cov"), "export", "-format=lcov", f"-instr-profile={profile}", test, SOURCE)
    (work / "lcov.info").write_text(lcov)
    return {
        (Path(file), int(line)): int(count)
        for file, record in re.findall(r"^SF:(.*?)$(.*?)^end_of_record", lcov, re.MULTILINE | re.DOTALL)
        for line, count in re.findall(r"^DA:(\d+),(\d+)", record, re.MULTILINE)
    }


def main(work: Path) -> int:
    work.mkdir(parents=True, exist_ok=True)
    counts = measure(work)
    listed = tomllib.loads((HERE / "holes.toml").read_text()).get("hole", [])
    reasons = {(hole["file"], hole["line"]): hole["reason"] for hole in listed}
    holes = [place for place, count in counts.items() if count == 0]
    found = set()
    for file, line in holes:
        name, text = str(file.relative_to(SOURCE)), file.read_text().splitlines()[line - 1].strip()
        found.add((name, text))
        print(f"{name}:{line}: {text}\n    {reasons.get((name, text), 'NO REASON in tests/model/holes.toml')}")
    for name, text in reasons.keys() - found:
        print(f"{name}: {text}\n    NOT A HOLE; take it out of tests/model/holes.toml")
    covered = len(counts) - len(holes)
    print(f"golden model: {covered} of {len(counts)} lines, {covered / len(counts):.1%}; the floor is {FLOOR:.0%}")
    return int(covered < FLOOR * len(counts) or found != reasons.keys())


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
