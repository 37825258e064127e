"""Prints scenarios that step through a range of which random traffic meets only a few values."""

import random
from itertools import accumulate, product

from scenarios import ERA, ROW, Table, activation, dci, report, scenario, verdict

NO_PDSCH = {"row": None, "harq": None, "results": None}

dice = random.Random(1)


def coin() -> bool:
    return dice.random() < 0.5


def coded(blocks: int, groups: int, edge: int = 0) -> Table:
    """Every second group fails, by its first block (`edge` 0) or its last (1) alone."""
    sizes = [blocks // groups + (group < blocks % groups) for group in range(groups)]
    spans = list(zip(sizes, accumulate(sizes), strict=True))[coin() :: 2]
    failed = {end - 1 if edge else end - size for size, end in spans if size}
    text = "".join("0" if block in failed else "1" for block in range(blocks))
    return {"crc": False, "code_blocks": text}


def cbg_sizes(groups: int, codewords: int) -> None:
    sizes = [*range(1, 4 * groups + 3), *range(47, 224, 29), 224]
    events = []
    for slot, (blocks, edge) in enumerate(product(sizes, (0, 1))):
        results = [coded(blocks, groups, edge) for _ in range(codewords)]
        events += [dci(slot, 1, 0, results=results), report(slot + 1)]
    scenario(f"{groups} CBGs", events, cell={"cbg": groups, "codewords": codewords})


def tbg_splits(groups: int | None, bundling: bool) -> None:
    """Each PDSCH of each length of row fails in turn, in one transport block."""
    events = []
    turns = [(row, failed) for row in range(8) for failed in range(row + 1)]
    for turn, (row, failed) in enumerate(turns):
        events += [dci(10 * turn, 1, 0, row=row, enabled_tbs="both", results=None)]
        for entry in range(row + 1):
            results = dice.sample([True, entry != failed], 2)
            events += [verdict(harq=(10 * turn + entry) % 8, results=results)]
        events += [report(10 * turn + row + 1, channel="pusch" if coin() else "pucch")]
    rows = [[ROW | {"k0": k0} for k0 in range(row + 1)] for row in range(8)]
    cell = {"tdra_multi": rows, "codewords": 2, "bundling_groups": groups}
    scenario(f"{groups} TBGs", events, cell=cell, spatial_bundling_pucch=bundling)


def transport_blocks(cbg: bool) -> Table:
    """Any of a DCI's two, with any NDI, and mostly with a verdict."""
    enabled = dice.choice(["first", "second", "both", "both"])
    count = 2 if enabled == "both" else 1
    results = [coded(dice.randint(1, 9), 4) if cbg else coin() for _ in range(count)]
    return {
        "enabled_tbs": enabled,
        "ndi": [int(coin()) for _ in range(count)],
        "results": results if dice.random() < 0.8 else None,
    }


def busy_processes(cbg: bool, ndi: bool, bundling: bool) -> None:
    """Two processes are scheduled again and again: while held, once reported, and for Type-3."""
    events, count = [], 0
    for slot in range(0, 200, 2):
        k1 = 1 if count == 2 or coin() else -1
        one_shot = k1 == 1 and dice.random() < 0.4
        changes = transport_blocks(cbg) | {"harq": int(coin()), "one_shot": one_shot}
        events += [dci(slot, k1, count, **changes)]
        count = count + 1 if k1 == -1 else 0
        if k1 == 1:
            events += [report(slot + 1)]
    scenario(
        "busy processes",
        events,
        k1=[-1, 1],
        one_shot={"ndi": ndi, "cbg": cbg},
        spatial_bundling_pucch=bundling,
        cell={"codewords": 2, "harq_processes": 2, "cbg": 4 if cbg else None},
    )


def first_era(era: int) -> None:
    """The second event is in the era before the first."""
    slot = era * ERA
    events = [report(slot), dci(slot - 1, 4, 0, results=[True]), report(slot + 3)]
    scenario(f"a start in era {era}", events, k1=[4])


def every_era() -> None:
    """Now a report is the first event of its era, and now a DCI."""
    events = []
    for era in range(1, 84):
        slot = era * ERA - era % 3
        events += [dci(slot, 1, 0, results=[True]), report(slot + 1)]
    scenario("every era", events)


def gaps(codebook: str) -> None:
    """What one slot leaves unreported must not pass for new, though times repeat after 16 eras."""
    events, slot = [], 0
    for eras in (1, 3, 5, 7, 9, 15, 16, 17, 32):
        events += [dci(slot, 1, 0, harq=0, results=[True])]
        events += [dci(slot, 1, 1, cell=1, harq=0, results=None)]
        slot += eras * ERA
        events += [dci(slot, 1, 0, harq=1, results=[True]), verdict(cell=1, harq=0)]
        grant = {"slot": slot - coin(), "symbol": 0}
        events += [report(slot + 1, channel="pusch", ul_dai=[1], grant=grant)]
        events += [dci(slot + 2, 1, 0, harq=2, one_shot=True), report(slot + 3)]
        slot += 4
    one_shot = {"ndi": False}
    scenario("gaps", events, 2, codebook=codebook, one_shot=one_shot)


def old_sps(codebook: str, period: int) -> None:
    """An activation grows old. Under Type-2, feedback is held across its receptions."""
    start, events = 70 * ERA, [activation(70 * ERA, 2)]
    for turn, slot in enumerate(range(start + period, start + 20 * ERA, period)):
        if codebook == "dynamic" and turn % 3 == 0:
            events += [dci(slot - 1, -1, 0, harq=4, results=[True])]
        if codebook == "dynamic" and turn % 2 == 0:
            events += [dci(slot, 2, 1, cell=1)]
        events += [verdict(sps=0, slot=slot)]
        if turn % 5 != 3:
            grant = {"slot": slot - 1, "symbol": 0}
            events += [report(slot + 2, channel="pusch", ul_dai=[1], grant=grant)]
        if turn % 4 == 3:
            events += [dci(slot + 3, 2, 0, harq=5, one_shot=True), report(slot + 5)]
    sps = [{"index": 0, "period_slots": period, "harq_processes": 3}]
    scenario(
        "old SPS",
        events,
        2,
        codebook=codebook,
        k1=[-1, 2],
        one_shot={"ndi": False},
        cell={"sps": sps},
    )


def held_at_era_edges(reception: int) -> None:
    """Feedback is held just before, with and just after an SPS reception, and then time leaps."""
    period = 4 * ERA
    events = [activation(period + reception, 1, cell=1)]
    for turn, (held, eras) in enumerate(product((-1, 0, 1, 2), (1, 2)), 2):
        slot = turn * period + held
        events += [dci(slot, -1, 0, results=[True])]
        events += [dci(slot + eras * ERA, 1, 1), report(slot + eras * ERA + 1)]
    own = {1: {"sps": [{"index": 0, "period_slots": period}]}}
    scenario("held at the edge of an era", events, 2, k1=[-1, 1], own=own)


def reports_in_any_order(low: int | None, high: int | None) -> None:
    """The priorities close their slots, or sub-slots of `low` and `high` symbols, apart from each other."""
    events = []
    for slot in range(0, 24, 2):
        for priority in 0, 1:
            events += [dci(slot, 1, 0, priority=priority, harq=priority, results=None)]
        for _ in range(5):
            priority = int(coin())
            subslot = dice.randrange(14 // ((low, high)[priority] or 14))
            events += [report(slot + 1, priority=priority, subslot=subslot)]
        events += [verdict(harq=0), verdict(harq=1)]
    priority1 = {"codebook": "dynamic", "k1": [1], "subslot_symbols": high}
    scenario(
        "reports in any order", events, subslot_symbols=low, high_priority=priority1
    )


def taken_occasions() -> None:
    """A DCI of three PDSCHs is dropped whole, whichever of them finds its occasion taken."""
    events = []
    for taken in range(4):
        slot = 10 * taken
        events += [dci(slot, 5 - taken, 0, counter_dai=None, format="1_0", row=taken)]
        events += [dci(slot + 1, 3, 0, counter_dai=None, harq=0, results=None)]
        events += [*(verdict(harq=harq) for harq in range(3)), report(slot + 6)]
    rows = [ROW | {"k0": k0} for k0 in range(5)]
    cell = {"tdra": rows[1:], "tdra_multi": [rows[:3]]}
    k1 = [*range(2, 6)]
    scenario("taken occasions", events, codebook="semi-static", k1=k1, cell=cell)


def early_sps_verdicts() -> None:
    """The core keeps the verdicts on 16 receptions to come."""
    events, slot = [activation(0, 60)], 0
    for ahead in (1, 2, 14, 15, 16, 17, 25):
        events += [verdict(sps=0, slot=slot + 2 * n) for n in (ahead, ahead - 1)]
        events += [verdict(sps=0, slot=slot + 2 * ahead + 1)]
        events += [report(slot + 2 * n + 60) for n in (ahead - 1, ahead)]
        slot += 2 * ahead + 62
    sps = [{"index": 0, "period_slots": 2}]
    scenario("early SPS verdicts", events, k1=[60], cell={"sps": sps})


def congestion(codebook: str) -> None:
    """Long verdicts on cell 1 fill the pipeline, so that each kind of event waits in each block."""
    events, ul_dai = [activation(0, 8)], [1, 1] if codebook == "dynamic" else [1]
    for turn, slot in enumerate(range(32, 32 * 11, 32)):
        for harq in range(3):
            changes = {"harq": harq, "enabled_tbs": "both", "results": None}
            events += [dci(slot + harq, 8 - harq, harq, cell=1, **changes)]
        for harq in range(3):
            results = [coded(224 - 3 * turn, 4), coded(200 + turn, 4)]
            events += [verdict(cell=1, harq=harq, results=results)]
        # Only the first SPS verdict is not stray.
        behind = [
            [verdict(sps=0, slot=slot)] * 2,
            [dci(slot + 3, -1, 3), dci(slot + 4, 4, 0, results=[True])],
            [dci(slot + 5, 3, 0, purpose="sps-release", sps=[1], **NO_PDSCH)],
            [verdict(sps=0, slot=slot - 32)],
        ]
        events += [event for kind in behind[turn % 3 :] for event in kind]
        grant = {"slot": slot + turn % 3, "symbol": 0}
        events += [report(slot + 8, channel="pusch", ul_dai=ul_dai, grant=grant)]
    sps = [{"index": index, "period_slots": 32} for index in range(2)]
    own = {0: {"sps": sps}, 1: {"cbg": 4, "codewords": 2}}
    k1 = [-1, *range(3, 9)]
    scenario("congestion", events, 2, codebook=codebook, k1=k1, own=own, one_shot={})


def dai_pairs(bits: int) -> None:
    """Each counter DAI with each total DAI, on each channel."""
    events, values = [], range(1 << bits)
    turns = product(values, values, [None, *range(4)])
    for slot, (counter, total, uplink) in enumerate(turns):
        events += [dci(slot, 1, counter, format="1_2", total_dai=total)]
        pusch = {} if uplink is None else {"channel": "pusch", "ul_dai": [uplink]}
        events += [report(slot + 1, **pusch)]
    scenario(f"DAIs of {bits} bits", events, 2, counter_dai_bits=bits)


for groups, codewords in (2, 2), (4, 1), (6, 1), (8, 1):
    cbg_sizes(groups, codewords)
for tbgs, bundling in (None, True), (1, False), (2, True), (4, False):
    tbg_splits(tbgs, bundling)
for cbg, ndi in product((False, True), repeat=2):
    busy_processes(cbg, ndi, bundling=False)
busy_processes(cbg=False, ndi=False, bundling=True)
for era in 1, 79, 80:
    first_era(era)
every_era()
for codebook in "dynamic", "semi-static":
    gaps(codebook)
    old_sps(codebook, 160)
    congestion(codebook)
old_sps("dynamic", 1280)
for reception in -1, 0, 1:
    held_at_era_edges(reception)
for low, high in (None, None), (7, 2), (2, 7):
    reports_in_any_order(low, high)
taken_occasions()
early_sps_verdicts()
dai_pairs(1)
dai_pairs(2)
