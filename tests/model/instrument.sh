#!/bin/sh
# A RUSTC_WORKSPACE_WRAPPER: counts the lines of the workspace's crates, and leaves other crates as they are built.
exec "$@" -C instrument-coverage
