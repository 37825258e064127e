//! The `console` blocks of the manual print what they show, and its picture is what they draw.

use crate::support::{Run, root};
use std::fs;
use std::path::Path;
use std::process::Command;

/// Runs each `$` line of a page in `folder`. In what follows the line, `...` stands for any number of lines.
fn check(page: &str, folder: &Path) -> usize {
    let text = fs::read_to_string(root().join(page)).unwrap();
    let blocks = text.split("```console").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let bin = Path::new(env!("CARGO_BIN_EXE_harqack")).parent().unwrap();
    let path = format!("{}:{}", bin.display(), std::env::var("PATH").unwrap());
    let steps = blocks.flat_map(|block| block.trim_end().split("\n$ ").skip(1)).map(|step| {
        let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {line}")]).env("PATH", &path).env_remove("CLICOLOR_FORCE");
        let printed = Run::of(shell.current_dir(folder)).out;
        let mut pieces = shown.split("...").map(str::trim);
        let first = printed.trim().strip_prefix(pieces.next().unwrap());
        let rest = first.and_then(|rest| pieces.try_fold(rest, |rest, piece| Some(rest.split_once(piece)?.1)));
        assert!(rest.is_some_and(|rest| rest.is_empty() || shown.ends_with("...")), "{page}: {line}\n{printed}");
    });
    steps.count()
}

#[test]
fn the_pages_show_what_the_commands_print() {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(root().join("examples"), folder.path().join("examples")).unwrap();
    for page in ["docs/explain.md", "docs/n257.md"] {
        assert_ne!(check(page, folder.path()), 0, "{page}");
    }
    let [drawn, kept] =
        [folder.path(), &root().join("docs")].map(|at| fs::read_to_string(at.join("n257.svg")).unwrap());
    assert!(drawn == kept, "docs/n257.svg is out of date: run the commands of docs/n257.md");
}
