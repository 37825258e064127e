# Line coverage and mutation testing of the golden model.
#
#   make mutants-model                 40 mutants, chosen by MUTANTS_SEED
#   make mutants-model MUTANTS=all

MUTANTS ?= 40
MUTANTS_SEED ?= 1
MODEL_WORK := $(TARGET)/model
CARGO_MUTANTS := $(TARGET)/tools/bin/cargo-mutants
# The checks run in a copy: a mutant never touches the checkout, and no vectors lie beside it.
IN_MODEL_COPY := cd $(MODEL_WORK)/tree && CARGO_TARGET_DIR=$(MODEL_WORK)/build \
  HARQACK_RECORDING=$(MODEL_WORK)/recording.jsonl PATH="$(TARGET)/tools/bin:$$PATH"

.PHONY: coverage mutants coverage-model mutants-model model-recording

coverage: coverage-model

mutants: mutants-model

coverage-model: model-recording
	$(IN_MODEL_COPY) python3 tests/model/line_coverage.py $(MODEL_WORK)/coverage
	$(HARQACK) regress --seed 1 --count 30000 --out $(MODEL_WORK) >$(MODEL_WORK)/regress.txt
	@grep -E '^ *0 |rules exercised' $(MODEL_WORK)/regress.txt
	@grep -qE '^([0-9]+) of \1 rules exercised' $(MODEL_WORK)/regress.txt

mutants-model: model-recording $(CARGO_MUTANTS)
	$(IN_MODEL_COPY) python3 tests/model/mutants.py $(MODEL_WORK)/mutants $(MUTANTS) $(MUTANTS_SEED)

# The last line fails unless the core gives each recorded codebook.
model-recording: build
	.ci/install python3
	rm -rf $(MODEL_WORK)/tree
	mkdir -p $(MODEL_WORK)/tree
	git ls-files -z --cached --others --exclude-standard | \
	  tar --null --ignore-failed-read -cT - | tar -xmC $(MODEL_WORK)/tree
	$(TARGET)/release/harqack-record >$(MODEL_WORK)/recording.jsonl
	$(HARQACK) run --backend rtl --format json $(MODEL_WORK)/recording.jsonl >$(MODEL_WORK)/core.jsonl

$(CARGO_MUTANTS):
	cargo install --debug --locked --version 27.1.0 --root $(TARGET)/tools cargo-mutants
