# Synthesis, and place and route, with open tools. `make timing BUILDS=one-sps SEEDS=2` does less.

.PHONY: synth timing

synth timing: build $(PYTHON_TOOLS)
	PATH=$(VENV)/bin:$$PATH python3 constraints/flow.py $@ --harqack $(HARQACK) --out $(TARGET)/$@ \
	  $(addprefix --build ,$(BUILDS)) $(addprefix --seed ,$(SEEDS)) $(addprefix --family ,$(FAMILIES))
