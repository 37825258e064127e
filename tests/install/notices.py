"""Collects the licence notices of all that is linked into the archive's binaries."""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
NOTICE = re.compile("licen[cs]e|unlicense|copying|copyright|notice", re.IGNORECASE)
RULE = "=" * 80
# The rust-hdl crates are published without the MIT licence file of their repository.
RUST_HDL = "Copyright (c) 2021 Smiths Digital Forge"

Json = dict[str, Any]


def output(*command: str | Path) -> str:
    """The standard output of a command, which must succeed."""
    return subprocess.check_output(command, cwd=ROOT, text=True)


def linked(metadata: Json, roots: list[str]) -> list[Json]:
    """The crates of others that `roots` link: no macro, and no build dependency."""
    packages = {package["id"]: package for package in metadata["packages"]}
    nodes = {node["id"]: node for node in metadata["resolve"]["nodes"]}
    found, waiting = set(), list(roots)
    while waiting:
        key = waiting.pop()
        macro = any("proc-macro" in t["kind"] for t in packages[key]["targets"])
        if key not in found and not macro:
            found.add(key)
            for dependency in nodes[key]["deps"]:
                if any(use["kind"] is None for use in dependency["dep_kinds"]):
                    waiting.append(dependency["pkg"])
    return [packages[key] for key in sorted(found) if packages[key]["source"]]


def texts(crate: Json) -> list[str]:
    """A crate's licence files."""
    folder = Path(crate["manifest_path"]).parent
    named = [path for path in folder.iterdir() if NOTICE.match(path.name)]
    paths = [inner for path in named for inner in [path, *path.glob("*")]]
    if files := sorted(path for path in paths if path.is_file()):
        return [file.read_text("utf-8").strip("\n") for file in files]
    if crate["name"].startswith("rust-hdl") and crate["license"] == "MIT":
        mit = (ROOT / "LICENSE").read_text()
        return [f"MIT License\n\n{RUST_HDL}\n\n{mit[mit.index('Permission is') :]}"]
    sys.exit(
        f"error: {crate['name']} has no licence file; add its notice to {__file__}"
    )


def crates(metadata: Json, roots: list[str]) -> str:
    """Each text once, under the crates that carry it."""
    users: dict[str, list[str]] = {}
    for crate in linked(metadata, roots):
        title = f"{crate['name']} {crate['version']} ({crate['license']})\n"
        for text in texts(crate):
            users.setdefault(text, []).append(title)
    return "".join(
        f"{RULE}\n{''.join(titles)}{RULE}\n\n{text}\n\n"
        for text, titles in users.items()
    )


def verilator() -> str:
    """The notice in the runtime's source, and the licence as it is installed."""
    root = Path(output("verilator", "--getenv", "VERILATOR_ROOT").strip())
    source = (root / "include/verilated.cpp").read_text()
    notice = re.search(r"// Code available.*?SPDX[^\n]*", source, re.DOTALL)
    # In Verilator's own tree, or in Debian's package.
    places = [root / "Artistic", root / "../doc/verilator/copyright"]
    licences = [place.read_text("utf-8") for place in places if place.is_file()]
    if notice is None or not licences:
        sys.exit(f"error: found no notice or no licence of Verilator in {root}")
    version = output("verilator", "--version").strip()
    return (
        f"bin/harqack holds the runtime library of {version}, unchanged,\n"
        "under the Artistic License 2.0.\n\n"
        f"{re.sub('(?m)^// ?', '', notice[0])}\n\n{RULE}\n\n{licences[0]}"
    )


def write(metadata: Json, roots: list[str], folder: Path) -> None:
    """Makes the folder of notices for the packages `roots`."""
    folder.mkdir()
    (folder / "crates.txt").write_text(crates(metadata, roots), "utf-8")
    (folder / "verilator.txt").write_text(verilator(), "utf-8")
    rust = Path(output("rustc", "--print", "sysroot").strip(), "share/doc/rust")
    shutil.copy(rust / "COPYRIGHT-library.html", folder / "rust-library.html")
