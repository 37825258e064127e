"""The proofs: each is a block of the default build, its rules, and a fault that those rules must catch."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """Replaces text that occurs once in an instance's module."""

    instance: str
    old: str
    new: str


@dataclass(frozen=True)
class Proof:
    instance: str
    # Files of rules/, in order.
    rules: tuple[str, ...]
    # Clocks of the induction step.
    induction: int
    # Clocks from reset within which each cover, and the planted fault, must be reached.
    reach: int
    fault: Fault
    # Within the block: instances whose outputs take any value, signals that do, and tables that nothing writes.
    free: tuple[str, ...] = ()
    free_signals: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    # The induction takes one assertion at a time, which is faster for some, but leaves no trace.
    singly: bool = False


# All of the engine but the blocks at its two stream ports.
INNER_BLOCKS = """
    group sequencer front timing place verdicts sps
    reports.check reports.part_size reports.reader reports.type3_walk reports.packer.queue
"""
# The sweep may end on any clock, so that a trace need not wait for it.
SWEEP = ("registers.run.last_cell", "registers.run.state_sweep_index")

PROOFS = {
    "axi_lite": Proof(
        "",
        ("core_reset", "axi_lite"),
        induction=6,
        reach=12,
        fault=Fault("axi_lite", "if (rready)", "if (1)"),
        free=("engine", "registers.queue"),
    ),
    "axi_stream": Proof(
        "",
        ("core_reset", "axi_stream"),
        induction=6,
        reach=22,
        fault=Fault("engine.reports.packer", "if (!offering || source_ready)", "if (1)"),
        free=(*(f"engine.{block}" for block in INNER_BLOCKS.split()), "registers.queue"),
        free_signals=SWEEP,
    ),
    "control": Proof(
        "",
        ("core_reset", "control"),
        induction=6,
        reach=22,
        fault=Fault("registers.run", "open && !state_control_window", "!state_stopped && !state_control_window"),
        free=(*(f"engine.{block}" for block in INNER_BLOCKS.split()), "registers.queue"),
        free_signals=SWEEP,
    ),
    "packer_fifo": Proof(
        "engine.reports.packer.queue",
        ("reset", "fifo", "queue", "level"),
        induction=3,
        reach=20,
        fault=Fault("engine.reports.packer.queue", "head != tail", "head[3:0] != tail[3:0]"),
    ),
    "reader_fifo": Proof(
        "engine.reports.reader.segments",
        ("reset", "fifo", "queue"),
        induction=3,
        reach=36,
        fault=Fault("engine.reports.reader.segments", ".write_address(tail[", ".write_address(head["),
    ),
    "event_queue": Proof(
        "registers.queue",
        ("reset", "event_queue", "queue"),
        induction=6,
        reach=14,
        fault=Fault("registers.queue", ".read_address(head)", ".read_address(tail)"),
    ),
    "stage": Proof(
        "engine.verdicts.bundle.stage",
        ("reset", "stage"),
        induction=4,
        reach=8,
        fault=Fault("engine.verdicts.bundle.stage", "is_done && !finish", "1'b0"),
    ),
    "cbg_sort": Proof(
        "engine.verdicts.sort",
        ("reset", "groups", "cbg_sort"),
        induction=2,
        reach=16,
        fault=Fault("engine.verdicts.sort", "larger <= {1'b0, larger[6:1]}", "larger <= larger"),
        singly=True,
    ),
    "tbg_bundle": Proof(
        "engine.verdicts.bundle",
        ("reset", "groups", "tbg_bundle"),
        induction=5,
        reach=10,
        fault=Fault("engine.verdicts.bundle", "split_entries & ", "split_entries | 8'h0 & "),
    ),
    "uplink_overlap": Proof(
        "engine.timing.overlap",
        ("uplink_overlap",),
        induction=3,
        reach=18,
        fault=Fault("engine.timing.overlap", "< free_symbols", "<= free_symbols"),
    ),
    "sps_overlap": Proof(
        "engine.sps.schedule.overlap",
        ("sps_overlap",),
        induction=4,
        reach=12,
        fault=Fault("engine.sps.schedule.overlap", "used <= used | offered", "used <= offered"),
    ),
    "sps_order": Proof(
        "engine.sps.walk",
        ("reset", "sps_order"),
        induction=2,
        reach=26,
        fault=Fault("engine.sps.walk", "number + 7'd1", "number + 7'd2"),
    ),
    "phase": Proof(
        "engine.place.position.phase",
        ("phase",),
        induction=5,
        reach=6,
        fault=Fault("engine.place.position.phase", "slot[19:16]", "slot[18:15]"),
    ),
    "type1_position": Proof(
        "engine.place.position",
        ("type1_position",),
        induction=15,
        reach=15,
        fault=Fault("engine.place.position", "distance > ", "distance >= "),
        free=("cells", "phase"),
        tables=("distances", "slots", "slivs", "offsets"),
    ),
    "dai_position": Proof(
        "engine.place.parts",
        ("dai_position",),
        induction=2,
        reach=16,
        fault=Fault("engine.place.parts", "position >= parts_entry_capacity", "position > parts_entry_capacity"),
        tables=("parts_2",),
    ),
    "dai_length": Proof(
        "engine.reports.part_size",
        ("reset", "dai_length"),
        induction=7,
        reach=9,
        fault=Fault("engine.reports.part_size", "uplink != 2'd3", "uplink != 2'd2"),
    ),
}
