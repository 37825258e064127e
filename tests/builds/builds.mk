# The regression on random builds. Each is Verilated, so CI leaves it out. `make test-builds BUILD_SEEDS=7` repeats one.

BUILD_SEEDS ?= $(shell seq 20)

.PHONY: test-builds

test-builds: build
	.ci/install python3
	python3 tests/builds/random_builds.py --harqack $(HARQACK) --out $(TARGET)/builds $(BUILD_SEEDS)
