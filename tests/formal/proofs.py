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
    # Instances whose outputs take any value.
    free: tuple[str, ...] = ()


# All of the engine but the blocks at its two stream ports.
INNER_BLOCKS = """
    control decode classes tdra timeline sps_schedule sps_process uplink_overlap feedback_slot k1_hold type1_position
    sps_order slot_table occasion_claim slot_summary dai_tracker after_grant pdsch_table cbg_split cbg_expand
    harq_memory tbg_bundle part_fill bit_store part_size type3_walk reader group packer.queue
"""

PROOFS = {
    "axi_lite": Proof(
        "",
        ("core_reset", "axi_lite"),
        induction=6,
        reach=12,
        fault=Fault("axi_lite", "if (rready) begin", "if (1) begin"),
        free=("engine", "registers.queue"),
    ),
    "axi_stream": Proof(
        "",
        ("core_reset", "axi_stream"),
        induction=6,
        reach=14,
        fault=Fault("engine.packer", "if (~offering__q || ready) begin", "if (1) begin"),
        # The sweep is free too, so that a trace need not wait for it.
        free=(*(f"engine.{block}" for block in INNER_BLOCKS.split()), "registers.queue", "registers.clearing"),
    ),
    "packer_fifo": Proof(
        "engine.packer.queue",
        ("reset", "fifo", "queue"),
        induction=3,
        reach=20,
        fault=Fault("engine.packer.queue", "count__q != 32'h1", "count__q != 32'h2"),
    ),
    "reader_fifo": Proof(
        "engine.reader.segments",
        ("reset", "fifo", "queue"),
        induction=3,
        reach=36,
        fault=Fault("engine.reader.segments", "write_address = tail__q", "write_address = head__q"),
    ),
    "event_queue": Proof(
        "registers.queue",
        ("reset", "event_queue", "queue"),
        induction=6,
        reach=14,
        fault=Fault("registers.queue", "read_address = head__q", "read_address = tail__q"),
    ),
    "stage": Proof(
        "engine.cbg_split.stage",
        ("reset", "stage"),
        induction=5,
        reach=12,
        fault=Fault("engine.cbg_split.stage", "if (is_idle__q && sink__valid)", "if (sink__valid)"),
    ),
    "cbg_split": Proof(
        "engine.cbg_split",
        ("reset", "one_stage", "groups", "cbg_split"),
        induction=4,
        reach=8,
        fault=Fault("engine.cbg_split", "* sixth;", "* (sixth + 1);"),
    ),
    "cbg_expand": Proof(
        "engine.cbg_expand",
        ("reset", "one_stage", "cbg_expand"),
        induction=1,
        reach=17,
        fault=Fault("engine.cbg_expand", "left__q == 32'h3", "left__q == 32'h5"),
    ),
    "tbg_bundle": Proof(
        "engine.tbg_bundle",
        ("reset", "one_stage", "groups", "tbg_bundle"),
        induction=4,
        reach=10,
        fault=Fault("engine.tbg_bundle", "split__entries & ", "split__entries | 8'h0 & "),
    ),
    "uplink_overlap": Proof(
        "engine.uplink_overlap",
        ("reset", "uplink_overlap"),
        induction=4,
        reach=22,
        fault=Fault("engine.uplink_overlap", "< free_symbols", "<= free_symbols"),
        free=("engine.uplink_overlap.phase",),
    ),
    "sps_order": Proof(
        "engine.sps_order",
        ("reset", "one_stage", "sps_order"),
        induction=6,
        reach=26,
        fault=Fault("engine.sps_order", "queue__d = queue__q + 32'h1", "queue__d = queue__q + 32'h2"),
        free=("engine.sps_order.stored",),
    ),
    "dai_position": Proof(
        "engine.dai_tracker",
        ("reset", "dai_position"),
        induction=3,
        reach=13,
        fault=Fault("engine.dai_tracker", "lost = lost & 32'h1", "lost = lost & 32'h3"),
    ),
    "dai_length": Proof(
        "engine.part_size",
        ("reset", "dai_length"),
        induction=7,
        reach=9,
        fault=Fault("engine.part_size", "padding = 32'h4", "padding = 32'h0"),
    ),
}
