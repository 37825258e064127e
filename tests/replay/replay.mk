# Records the driver, and plays the recordings against the exported Verilog. See README.md.

REPLAY := $(TARGET)/replay
RECORD := $(TARGET)/release/harqack-tape
EXPORTED := $(REPLAY)/export/harqack.v
SHORT_RECORDINGS := tests/replay/registers.replay $(patsubst %,$(REPLAY)/%.replay,examples bar)
# The best for their length come first, so that most mutants stop early.
LONG_RECORDINGS := $(patsubst %,$(REPLAY)/%.replay,cases traffic raw dense timed sweeps corners more-traffic)
RECORDINGS := $(SHORT_RECORDINGS) $(LONG_RECORDINGS)

RTL_MUTANTS ?= 120
RTL_MUTANT_SEED ?= 1

# $(call verilate,FOLDER,VERILOG,FLAGS) builds FOLDER/replay.
verilate = verilator --cc --exe --build -O3 --x-initial unique -DHARQACK_COLLISIONS --top-module harqack $(3) \
  -CFLAGS -std=gnu++17 -MAKEFLAGS '-s OPT_FAST=-O1' -Mdir $(1) -o replay $(2) $(CURDIR)/tests/replay/replay.cpp >/dev/null

.PHONY: coverage coverage-rtl mutants mutants-rtl

coverage: coverage-rtl
mutants: mutants-rtl

coverage-rtl: $(EXPORTED) $(RECORDINGS)
	.ci/install python3
	$(call verilate,$(REPLAY)/coverage,$(EXPORTED),--coverage-line)
	$(REPLAY)/coverage/replay +coverage=$(REPLAY)/coverage.dat $(RECORDINGS)
	python3 -B tests/replay/rtl_coverage.py $(EXPORTED) $(REPLAY)/coverage.dat

mutants-rtl: $(EXPORTED) $(RECORDINGS)
	.ci/install python3
	python3 -B tests/replay/mutate.py $(EXPORTED) $(REPLAY)/mutants --count $(RTL_MUTANTS) --seed $(RTL_MUTANT_SEED)
	$(call verilate,$(REPLAY)/mutants,$(REPLAY)/mutants/harqack.v,-Wno-lint -Wno-UNOPTFLAT)
	python3 -B tests/replay/rtl_mutants.py $(REPLAY)/mutants --short $(SHORT_RECORDINGS) --long $(LONG_RECORDINGS)

# It keeps its date while its text is the same, so that Verilator has nothing to do.
$(EXPORTED): build
	$(HARQACK) export --out $(REPLAY)/latest
	mkdir -p $(@D)
	cmp -s $(REPLAY)/latest/harqack.v $@ || cp $(REPLAY)/latest/harqack.v $@

$(REPLAY)/examples.replay: RECORDED = examples/*.toml
$(REPLAY)/bar.replay: RECORDED = --window examples/cbg.toml examples/type1-tdd.toml --list-slots examples/sps-order.toml
$(REPLAY)/cases.replay: RECORDED = tests/cases/faults/*.jsonl tests/cases/*.jsonl --list-slots examples/*.toml
$(REPLAY)/traffic.replay: RECORDED = --traffic 0 48 15 --list-slots --traffic 48 12 10 --window --traffic 60 4 15
$(REPLAY)/more-traffic.replay: RECORDED = --traffic 1000 120 30
$(REPLAY)/dense.replay: RECORDED = --build small --traffic 2000 80 25 --build one-cell --traffic 3000 40 25
$(REPLAY)/timed.replay: RECORDED = --timed --traffic 1120 20 30 --behind --traffic 1140 20 30 --build small --traffic 4000 40 25
$(REPLAY)/corners.replay: RECORDED = $(REPLAY)/corners.jsonl
$(REPLAY)/corners.replay: $(REPLAY)/corners.jsonl
$(REPLAY)/sweeps.replay: RECORDED = $(REPLAY)/sweeps.jsonl --list-slots $(REPLAY)/listings.jsonl
$(REPLAY)/sweeps.replay: $(REPLAY)/sweeps.jsonl $(REPLAY)/listings.jsonl

$(REPLAY)/%.replay: build
	mkdir -p $(@D)
	$(RECORD) $(RECORDED) >$@

$(REPLAY)/raw.replay: build
	.ci/install python3
	mkdir -p $(@D)
	python3 -B tests/replay/raw.py $(RECORD) >$@

$(REPLAY)/%.jsonl: tests/replay/%.py tests/replay/scenarios.py
	.ci/install python3
	mkdir -p $(@D)
	python3 -B $< >$@.part
	mv $@.part $@
