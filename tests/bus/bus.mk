# The exported Verilog in a four-state simulator, behind cocotbext-axi and a cocotbext-pcie BAR.

.PHONY: test-bus

# tests/replay/replay.mk has the rules for these.
test-bus: $(PYTHON_TOOLS) $(addprefix $(TARGET)/replay/,export/harqack.v examples.replay bar.replay)
	.ci/install iverilog libpython3-dev
	REPLAY=$(TARGET)/replay $(VENV)/bin/pytest -q -p no:cacheprovider tests/bus
