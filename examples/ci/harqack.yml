# Checks your scenarios, and a random regression, on the Verilated core.
# Copy it to .github/workflows/, and set the repository variables HARQACK_GIT and HARQACK_COMMIT.
# It has not run on a hosted runner; docs/install.md says what is tested.
name: harqack

on: [push, pull_request]

permissions:
  contents: read

defaults:
  run:
    shell: bash # which fails a pipeline if any part fails

env:
  HARQACK_GIT: ${{ vars.HARQACK_GIT }} # the URL of your copy of harqack
  HARQACK_COMMIT: ${{ vars.HARQACK_COMMIT }} # a commit's hash; it keys the cache, so not a branch
  SCENARIOS: scenarios # the folder of your scenario files
  CODEBOOKS: "400000" # random ones, over all shards

jobs:
  install:
    runs-on: ubuntu-24.04
    container: rust:1.95-bookworm # Debian 12 has Verilator 5.006
    steps:
      - id: cache
        uses: actions/cache@v5
        with:
          path: .harqack
          key: harqack-bookworm-${{ env.HARQACK_COMMIT }}
      - name: Install Verilator
        if: steps.cache.outputs.cache-hit != 'true'
        run: apt-get update -qq && apt-get install -qq -y --no-install-recommends verilator g++
      - name: Build harqack
        if: steps.cache.outputs.cache-hit != 'true'
        env:
          CXXFLAGS: -UVERILATOR_VERSION_MAJOR -UVERILATOR_VERSION_MINOR -DVERILATOR_VERSION_MAJOR=4 -DVERILATOR_VERSION_MINOR=38 -DrolloverMB=rolloverSize -DVL_TIME_CONTEXT
        run: |
          cargo install --locked --root .harqack harqack \
            --git "${HARQACK_GIT:?set this repository variable}" \
            --rev "${HARQACK_COMMIT:?set this repository variable}"
      - uses: actions/upload-artifact@v6
        with:
          name: harqack
          path: .harqack/bin/harqack
          include-hidden-files: true
          if-no-files-found: error

  scenarios:
    needs: install
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v7
        with:
          name: harqack
          path: .harqack
      - name: Put harqack on the path
        run: chmod +x .harqack/harqack && echo "$PWD/.harqack" >>"$GITHUB_PATH"
      - name: Co-simulate the scenarios
        run: |
          mkdir -p harqack-results
          mapfile -d '' files < <(find "$SCENARIOS" -type f -iregex '.*\.\(toml\|jsonl?\)' ! -name '*.schema.json' -print0 | sort -z)
          harqack run --backend cosim --format json "${files[@]}" 2>&1 >harqack-results/codebooks.jsonl |
            tee harqack-results/messages.txt
      - name: Keep the codebooks and the messages
        if: failure()
        uses: actions/upload-artifact@v6
        with:
          name: scenario-results
          path: harqack-results

  regress:
    needs: install
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: harqack
          path: .harqack
      - name: Put harqack on the path
        run: chmod +x .harqack/harqack && echo "$PWD/.harqack" >>"$GITHUB_PATH"
      - name: Compare the core with the model
        env:
          SEED: ${{ github.run_id }} # new traffic in each run, and the same in a re-run
          SHARD: ${{ matrix.shard }}/${{ strategy.job-total }}
        run: |
          mkdir -p mismatch
          harqack regress --seed "$SEED" --count "$CODEBOOKS" --shard "$SHARD" --out mismatch 2>&1 | tee mismatch/log.txt
      - name: Keep the mismatch, and the command that replays it
        if: failure()
        uses: actions/upload-artifact@v6
        with:
          name: mismatch-${{ matrix.shard }}
          path: mismatch
