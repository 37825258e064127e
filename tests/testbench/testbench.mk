# The golden model in other testbenches: the C library, its SystemVerilog package, and `harqack vectors`.

TESTBENCH := $(TARGET)/testbench
UE_INCLUDE := cli/capi/include
STRICT_C := -fsyntax-only -Wall -Wextra -Wconversion -Wpedantic -Werror -I$(UE_INCLUDE)

.PHONY: test-testbench lint-testbench test-vectors

test-testbench: build $(PYTHON_TOOLS)
	.ci/install iverilog verilator gcc libc6-dev valgrind
	HARQACK=$(HARQACK) $(VENV)/bin/pytest -q -rs -p no:cacheprovider tests/testbench

lint-testbench: build
	.ci/install verilator gcc libc6-dev
	gcc -std=c99 $(STRICT_C) examples/testbench/*.c tests/testbench/*.c
	g++ -std=c++11 $(STRICT_C) -x c++ $(UE_INCLUDE)/harqack_ue.h
	verilator --lint-only -Wall --timing --top-module scoreboard_tb $(UE_INCLUDE)/*.sv examples/testbench/*.sv
	$(HARQACK) export --build one-cell --out $(TESTBENCH)/lint
	verilator --lint-only -Wall --timing --top-module vectors_tb examples/testbench/vectors_tb.v $(TESTBENCH)/lint/harqack.v

# Every case as vectors, and those of ../shared where it is present. It Verilates the whole core, so CI leaves it out.
test-vectors: build
	$(HARQACK) export --out $(TESTBENCH)/ip
	$(HARQACK) vectors --allow-faults --out $(TESTBENCH)/vectors \
	  examples/*.toml tests/cases/*.jsonl tests/cases/faults/*.jsonl $(wildcard ../shared/vectors/*.jsonl)
	verilator --binary -O3 --x-initial unique -DHARQACK_COLLISIONS -GDEPTH=1048576 -MAKEFLAGS '-s OPT_FAST=-O1' \
	  -Mdir $(TESTBENCH)/verilated --top-module vectors_tb examples/testbench/vectors_tb.v $(TESTBENCH)/ip/harqack.v >/dev/null
	for stalls in '' +stalls; do \
	  $(TESTBENCH)/verilated/Vvectors_tb +verilator+rand+reset+2 +vectors=$(TESTBENCH)/vectors $$stalls || exit 1; \
	done
