# Proves rules/ of the exported Verilog. `make formal PROOFS="packer_fifo stage"` runs only those proofs.

PROVE = PATH="$(VENV)/bin:$$PATH" python tests/formal/prove.py --export $(TARGET)/formal/export --out $(TARGET)/formal

.PHONY: formal formal-faults formal-export

formal: formal-export
	$(PROVE) $(PROOFS)

# Plants one fault for each proof, and passes only if each gives a counterexample.
formal-faults: formal-export
	$(PROVE) --planted $(PROOFS)

formal-export: build $(PYTHON_TOOLS)
	$(HARQACK) export --out $(TARGET)/formal/export
