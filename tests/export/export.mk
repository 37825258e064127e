# Gives each file of `harqack export` to the tool that it is written for.

.PHONY: test-export

test-export: build $(PYTHON_TOOLS)
	.ci/install iverilog verilator gcc libc6-dev tcl
	HARQACK=$(HARQACK) PATH="$(VENV)/bin:$$PATH" pytest -q -p no:cacheprovider tests/export
