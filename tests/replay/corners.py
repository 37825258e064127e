"""Prints scenarios that fill the default build, or reach what random traffic seldom does.

One that is named after a cause goes past that limit.
"""

from scenarios import ROW, activation, dci, report, scenario, verdict


def open_slots(name: str, count: int) -> None:
    """Each slot gets a second DCI, which must find the context of the first."""
    events = [dci(slot, 127, 0) for slot in range(count)]
    events += [dci(slot + 64, 63, 1) for slot in range(count)]
    events += [report(slot + 127) for slot in range(count)]
    scenario(name, events, k1=[63, 127])


def held(name: str, count: int) -> None:
    events = [dci(slot, -1, slot) for slot in range(count)]
    scenario(name, [*events, dci(count, 1, count), report(count + 1)], k1=[-1, 1])


def long_codebook(name: str, count: int) -> None:
    """Each DCI has 8 bits, and follows three that were lost."""
    places = [divmod(number, 8) for number in range(count)]
    events = [dci(slot, 9 - slot, 3, cell=cell, results=None) for slot, cell in places]
    scenario(name, [*events, report(9)], 8, k1=[*range(1, 10)], cell={"cbg": 8})


def sps_receptions(name: str, count: int) -> None:
    """Each of 32 configurations has room for 64 receptions."""
    events = [activation(0, 127)]
    events += [verdict(sps=0, slot=slot) for slot in range(1, count)]
    events += [
        dci(
            count,
            127,
            0,
            purpose="sps-release",
            sps=[0],
            row=None,
            harq=None,
            results=None,
        )
    ]
    events += [report(slot + 127) for slot in range(count + 1)]
    sps = [{"index": index, "period_slots": 1} for index in range(8)]
    scenario(name, events, 4, k1=[127], cell={"sps": sps})


def after_grant(name: str, count: int) -> None:
    """The report's one DCI is after its grant, and `count` DCIs for other slots follow it."""
    events = [dci(1, 100, 0, counter_dai=None)]
    for turn, cell in (divmod(number, 16) for number in range(count)):
        events += [dci(2 + turn, 1, 0, cell=cell, counter_dai=None)]
    events += [report(101, channel="pusch", ul_dai=[1], grant={"slot": 0, "symbol": 0})]
    scenario(name, events, 16, codebook="semi-static", k1=[1, 100])


def backlog(name: str, count: int) -> None:
    """Other cells get `count` multi-PDSCH DCIs before the verdicts on the first."""
    events = [dci(0, 100, 0, results=None)]
    for turn, cell in (divmod(number, 15) for number in range(count)):
        events += [dci(2 + 2 * turn, 1, cell, cell=1 + cell, harq=0, results=None)]
    events += [verdict(harq=0), verdict(harq=1), report(101)]
    rows = {"tdra_multi": [[ROW, ROW | {"k0": 1}]], "bundling_groups": 1}
    scenario(name, events, 16, k1=[1, 100], cell=rows)


def silences() -> None:
    """The driver ticks through each, and the SFN wraps."""
    slots = range(0, 50_000, 4999)
    pairs = [(dci(slot, 1, 0), report(slot + 1)) for slot in slots]
    scenario("silences", [event for pair in pairs for event in pair])


def sps_on_every_cell() -> None:
    """The second verdict on one reception is stray."""
    events = [activation(1, 1, cell=cell) for cell in range(16)]
    events += [
        report(2),
        *(verdict(cell=cell, sps=0, slot=6) for cell in range(0, 16, 3)),
    ]
    events += [verdict(sps=0, slot=6, results=[False]), report(7)]
    scenario(
        "SPS on every cell", events, 16, cell={"sps": [{"index": 0, "period_slots": 5}]}
    )


def dropped_activation() -> None:
    cell = {"aggregation": 4, "sps": [{"index": 0, "period_slots": 3}]}
    scenario(
        "a verdict on a dropped activation", [activation(1, 1), report(5)], cell=cell
    )


def held_for_long() -> None:
    """Both priorities hold feedback through a silence, and past a DCI of its own occasion."""
    events = [dci(1, -1, 0), dci(1, 1, 1, cell=1), report(2), dci(2, -1, 0, priority=1)]
    events += [dci(2000, 1, 1), report(2001), dci(2002, 1, 1, priority=1)]
    events += [report(2003, priority=1)]
    high = {"codebook": "dynamic", "k1": [-1, 1]}
    scenario("held for long", events, 2, k1=[-1, 1], high_priority=high)


def widest_dci() -> None:
    """Eight PDSCHs of two transport blocks, with no bundling."""
    events = [dci(0, 1, 1, results=None)]
    events += [
        verdict(harq=harq, results=[harq % 2 == 0, harq < 5]) for harq in range(8)
    ]
    cell = {"tdra_multi": [[ROW | {"k0": k0} for k0 in range(8)]], "codewords": 2}
    scenario("16 bits for a DCI", [*events, report(8)], cell=cell)


def long_type3() -> None:
    """These codebooks outgrow the output queue, so a stall reaches the walk."""
    events = []
    for slot in range(0, 32, 2):
        events += [dci(slot, 1, 0, cell=slot // 2, one_shot=True), report(slot + 1)]
    scenario(
        "long Type-3", events, 16, one_shot={"ndi": True}, cell={"harq_processes": 32}
    )


def group_share() -> None:
    """One of many multicast groups outgrows its share of the memory, in a codebook that would fit."""
    changes = {"format": "4_2", "rnti": 100, "results": None}
    multicast = {
        "codebook": "dynamic",
        "groups": [{"rnti": 100 + n} for n in range(16)],
    }
    events = [dci(n // 4, 16 - n // 4, 3, cell=n % 4, **changes) for n in range(32)]
    cell = {"multicast": {"tdra": [ROW], "codewords": 2}}
    k1 = [*range(9, 17)]
    scenario(
        "CodebookBits", [*events, report(16)], 4, k1=k1, multicast=multicast, cell=cell
    )


def occasion_taken() -> None:
    """A multi-PDSCH DCI is dropped whole, though only its second PDSCH finds its occasion taken."""
    events = [dci(8, 2, 0, counter_dai=None, format="1_0", row=1)]
    events += [dci(10, 2, 0, counter_dai=None, results=None)]
    events += [verdict(harq=2), verdict(harq=3), report(13)]
    cell = {"tdra": [ROW, ROW | {"k0": 3}], "tdra_multi": [[ROW, ROW | {"k0": 1}]]}
    scenario(
        "one occasion of two is taken",
        events,
        codebook="semi-static",
        k1=[2, 3],
        cell=cell,
    )


open_slots("every context", 62)
open_slots("OpenSlots", 63)
held("every held place", 248)
held("HeldPdschs", 249)
long_codebook("the longest codebook", 64)
long_codebook("CodebookBits", 65)
sps_receptions("every SPS place", 64)
sps_receptions("SpsReceptions", 65)
after_grant("a full log of DCIs", 1022)
after_grant("DcisAfterGrant", 1023)
backlog("the latest verdict", 511)
backlog("VerdictBacklog", 512)
silences()
sps_on_every_cell()
dropped_activation()
held_for_long()
widest_dci()
group_share()
occasion_taken()
# The player has three kinds of stall, and takes them in turn.
for _ in range(3):
    long_type3()
