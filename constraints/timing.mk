# Synthesis, and place and route, with open tools.

.PHONY: synth timing

synth timing: build $(PYTHON_TOOLS)
	PATH=$(VENV)/bin:$$PATH python3 constraints/flow.py $@ --harqack $(HARQACK) --out $(TARGET)/$@
