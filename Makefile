# `make demo` and `make test` are the way in. Every target installs what it needs.

CARGO_TARGET_DIR ?= target
TARGET := $(abspath $(CARGO_TARGET_DIR))
HARQACK := $(TARGET)/release/harqack
# Builds that tests Verilate stay out of the user's cache.
export HARQACK_CACHE ?= $(TARGET)/cache
VENV := $(TARGET)/venv
PYTHON_TOOLS := $(VENV)/installed
PYTHON_SOURCE = $(shell find constraints tests -name '*.py' ! -name 'test_*')

.PHONY: demo test lint build tools

demo: build
	$(HARQACK) run examples/*.toml

test: tools
	.ci/install iverilog tshark xz-utils
	cargo test --release --locked --workspace

lint: build $(PYTHON_TOOLS) lint-testbench
	.ci/install shellcheck
	cargo fmt --check
	cargo check --release --locked --workspace
	cargo clippy --release --locked --workspace --all-targets -- -D warnings
	cargo clippy --release --locked -p harqack --no-default-features -- -D warnings
	cargo check --release --locked -p harqack-host # alone, it is no_std
	cargo fmt --check --manifest-path tests/fuzz/Cargo.toml
	CUSTOM_LIBFUZZER_PATH=$(LIBFUZZER) cargo clippy --locked --manifest-path tests/fuzz/Cargo.toml \
	  --target-dir $(TARGET)/fuzz -- -D warnings
	shellcheck .ci/run .ci/install $(shell git ls-files '*.sh')
	$(VENV)/bin/ruff check .
	$(foreach folder,$(sort $(dir $(PYTHON_SOURCE))),$(VENV)/bin/mypy --strict $(filter $(folder)%,$(PYTHON_SOURCE)) &&) true
	for build in default one-cell; do \
	  $(HARQACK) export --build $$build --out $(TARGET)/lint/$$build && \
	  verilator --lint-only -Wall --top-module harqack $(TARGET)/lint/$$build/harqack.v || exit 1; \
	done

build: tools
	cargo build --release --locked --workspace

tools:
	@.ci/install verilator g++

$(PYTHON_TOOLS): .ci/requirements.txt
	.ci/install python3 python3-venv
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check -r $<
	touch $@

include $(wildcard constraints/*.mk tests/*/*.mk)
