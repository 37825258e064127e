"""Prints scenarios that leave slots open, for `--list-slots`."""

from scenarios import ERA, activation, dci, scenario, verdict


def both_priorities(start: int, low: int | None, high: int | None) -> None:
    """Each priority opens slots, or sub-slots of `low` and `high` symbols, by DCIs and by SPS."""
    k1 = [*range(20, 27)]
    events = [activation(start, 26, cell=1)]
    for turn in range(14):
        events += [
            dci(start + turn // 7, k1[turn % 7], 0, symbol=turn % 7, priority=turn % 2)
        ]
    events += [verdict(cell=1, sps=0, slot=start + 4)]
    scenario(
        "open slots of both priorities",
        events,
        2,
        k1=k1,
        subslot_symbols=low,
        high_priority={"codebook": "dynamic", "k1": k1, "subslot_symbols": high},
        cell={"sps": [{"index": 0, "period_slots": 2, "priority": start % 2}]},
    )


both_priorities(1, None, 2)
both_priorities(16 * ERA - 8, 2, 7)
both_priorities(80 * ERA - 9, 7, None)
