"""Packs a release build into an archive. Run it with `make dist`."""

import argparse
import json
import re
import shutil
import tarfile
import tempfile
from pathlib import Path

import notices
from notices import ROOT, output

COMPLETIONS = {"bash": "harqack.bash", "fish": "harqack.fish", "zsh": "_harqack"}
# What running the examples in place leaves behind.
LEFTOVERS = shutil.ignore_patterns("__pycache__", "obj_dir", "*.vcd")


def stage(release: Path, library: str, folder: Path) -> None:
    """Everything but the notices."""
    for name in "bin", "lib", "completions":
        (folder / name).mkdir()
    harqack = folder / "bin/harqack"
    output("strip", "-o", harqack, release / "harqack")
    for name in f"lib{library}.a", f"lib{library}.so":
        output("strip", "--strip-debug", "-o", folder / "lib" / name, release / name)
    for shell, name in COMPLETIONS.items():
        script = output(harqack, "completions", shell)
        (folder / "completions" / name).write_text(script)
    for name in "LICENSE", "README.md":
        shutil.copy(ROOT / name, folder)
    for tree in ROOT / "cli/capi/include", ROOT / "docs", ROOT / "examples":
        shutil.copytree(tree, folder / tree.name, ignore=LEFTOVERS)
    for page in folder.rglob("*.md"):
        page.write_text(relinked(page))


def relinked(page: Path) -> str:
    """A page's text, with no link to a file that only a clone has."""

    def link(found: re.Match[str]) -> str:
        text, target = found[1], found[2].replace("cli/capi/include/", "include/")
        there = "://" in target or (page.parent / target.partition("#")[0]).exists()
        return f"[{text}]({target})" if there else text

    return re.sub(r"\[([^\]]+)\]\(([^)\s]+)\)", link, page.read_text())


def anonymous(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    """Without the builder's account and umask."""
    mode = 0o755 if entry.mode & 0o100 else 0o644
    entry.uid, entry.gid, entry.uname, entry.gname, entry.mode = 0, 0, "", "", mode
    return entry


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, help="Cargo's folder of the build")
    parser.add_argument("out", type=Path, help="the folder for the archive")
    args = parser.parse_args()

    host = output("rustc", "--print", "host-tuple").strip()
    flags = ["--locked", "--format-version=1", f"--filter-platform={host}"]
    metadata = json.loads(output("cargo", "metadata", *flags))
    packages = {package["name"]: package for package in metadata["packages"]}
    command, capi = packages["harqack"], packages["harqack-capi"]
    [library] = [t["name"] for t in capi["targets"] if "cdylib" in t["kind"]]
    name = f"harqack-{command['version']}-{host}"

    args.out.mkdir(parents=True, exist_ok=True)
    for older in args.out.glob("harqack-*.tar.gz"):
        older.unlink()
    with tempfile.TemporaryDirectory(dir=args.out) as temporary:
        folder, packed = Path(temporary, name), Path(temporary, f"{name}.tar.gz")
        folder.mkdir()
        stage(args.release.resolve(), library, folder)
        notices.write(metadata, [command["id"], capi["id"]], folder / "licenses")
        with tarfile.open(packed, "w:gz", compresslevel=6) as archive:
            archive.add(folder, name, filter=anonymous)
        print(packed.rename(args.out / packed.name))


if __name__ == "__main__":
    main()
