# The figures of docs/performance.md, place and route apart.

BENCH := $(TARGET)/bench

.PHONY: bench bench-model bench-core bench-cosim

# One at a time, so that none is timed beside another.
bench:
	$(MAKE) bench-model
	$(MAKE) bench-core
	$(MAKE) bench-cosim

# Built alone, the model has no coverage counters.
bench-model:
	cargo bench --locked -p harqack-model --bench model

bench-core: build $(BENCH)/written
	tests/bench/latency.sh $(HARQACK) $(BENCH)/*-bit*.jsonl $(wildcard ../shared/workloads/*.json)
	cargo test --release --locked --workspace --test speed -- --nocapture --test-threads 1

bench-cosim: build $(BENCH)/written
	.ci/install time
	tests/bench/cosim.sh $(HARQACK) $(BENCH)

$(BENCH)/written: tests/bench/generate.rs tests/bench/workloads.rs
	cargo run --release --locked -p harqack-model --example workloads -- $(BENCH)
	touch $@
