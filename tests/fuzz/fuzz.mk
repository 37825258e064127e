# Coverage-guided fuzzing of each parser, on stable Rust.
#
#   make fuzz [FUZZ_SECONDS=60] [FUZZ_TARGETS=json]

FUZZ_SECONDS ?= 60
FUZZ_TARGETS ?= json toml slot device notation xer wireshark tshark hex
LIBFUZZER ?= /usr/lib/llvm-19/lib/libFuzzer.a

.PHONY: fuzz

fuzz:
	.ci/install g++ libfuzzer-19-dev
	CUSTOM_LIBFUZZER_PATH=$(LIBFUZZER) tests/fuzz/run.sh $(TARGET)/fuzz $(FUZZ_SECONDS) $(FUZZ_TARGETS)
