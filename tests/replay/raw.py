"""Prints a recording of records that the driver never sends. What each must raise follows from docs/registers.md.

usage: raw.py HARQACK_TAPE
"""

import subprocess
import sys
from typing import Any

from scenarios import ROW, Table, as_json

CONTROL, STATUS, ERRORS, DROPS, STRAYS, EVENT = 0x14, 0x18, 0x20, 0x2C, 0x30, 0x40
STRAY, OUT_OF_ORDER, SLOT_PASSED, MALFORMED, EVENT_QUEUE = 1, 3, 4, 13, 20
DCI, VERDICT, SPS_VERDICT, REPORT, TICK, FLUSH = range(1, 7)
ACTIVATION, RELEASE, TCI_UPDATE, DORMANCY, ONE_SHOT = range(1, 6)
F1_1, F4_2 = 1, 5
# A slot of 30 kHz, 128 ms, and the SFN cycle.
SLOT, ERA, CYCLE = 32, 8192, 655_360
# A header with `dropped` and `flagged`.
DROPPED = 3 << 22

# The lowest bit of each field that is used here.
HEAD = {"length": 0, "kind": 5, "time": 8}
FIELDS = {
    DCI: {"symbol": 28, "cell": 32, "format": 37, "purpose": 40, "common": 43}
    | {"row": 44, "harq": 50, "k1": 55, "inapplicable": 62, "priority": 63}
    | {"counter_dai": 64, "has_counter_dai": 66, "tbs": 70, "released": 75}
    | {"group": 83, "one_shot": 89, "type3": 90, "extra_symbols": 94},
    VERDICT: {"cell": 8, "harq": 13, "two_tbs": 18, "first": 32, "second": 40},
    SPS_VERDICT: {"sps": 28, "cell": 32},
    REPORT: {"subslot": 28, "priority": 31},
}
# A record of each kind that is well formed.
USUAL = {
    DCI: {"length": 3, "format": F1_1, "k1": 1, "has_counter_dai": 1, "tbs": 1},
    SPS_VERDICT: {"length": 2},
    REPORT: {"length": 3},
}


class Recording:
    """One scenario, on a core that is reset and then configured as the driver would."""

    def __init__(self, name: str, cells: int = 1, **changes: Any) -> None:
        text = as_json(name, [], cells, **changes)
        steps = subprocess.check_output([sys.argv[1], "-"], input=text, text=True)
        title, rest = steps.split("\n", 1)
        print(title, "reset", rest, sep="\n", end="")
        self.drops = self.strays = 0

    def send(self, cause: int | None, kind: int, **fields: int) -> None:
        """The record must raise `cause` alone, and be counted once."""
        print(f"# kind {kind}, {fields}")
        values = {"length": 1, "kind": kind} | USUAL.get(kind, {}) | fields
        places = HEAD | FIELDS.get(kind, {})
        bits = sum(value << places[name] for name, value in values.items())
        for word in range(max(values["length"], 1)):
            print(f"push {bits >> 32 * word & 0xFFFFFFFF:x}")
        if kind == REPORT and values["length"] == 3:
            print(f"pop {DROPPED if cause else 0:x}")
        self.strays += cause == STRAY
        self.drops += cause not in (None, STRAY)
        print(f"await {STATUS:x} 3 3\nwait 4")
        expect(ERRORS, 1 << cause if cause else 0)
        expect(DROPS, self.drops)
        expect(STRAYS, self.strays)
        print(f"write {ERRORS:x} ffffffff")

    def refuse(self, kind: int, **fields: int) -> None:
        self.send(MALFORMED, kind, **fields)


def expect(offset: int, value: int, mask: int = 0xFFFFFFFF) -> None:
    print(f"read {offset:x} {mask:x} {value:x}")


def framing() -> None:
    core = Recording("wrong kinds, lengths and times")
    for length in 0, 1, 2, 3, 4, 31:
        for kind in 0, 7, DCI, SPS_VERDICT, REPORT, TICK, FLUSH:
            if kind in (0, 7) or length != USUAL.get(kind, {}).get("length", 1):
                core.refuse(kind, length=length)
    for kind in DCI, REPORT, TICK, FLUSH:
        core.refuse(kind, time=CYCLE)
    for kind in DCI, REPORT:
        for time in 1, SLOT // 2:
            core.refuse(kind, time=time)


def verdicts() -> None:
    """One that is well formed is stray, as there is no DCI."""
    sps = [{"index": 1, "period_slots": 10}]
    core = Recording("wrong verdicts", cell={"cbg": 4, "codewords": 2, "sps": sps})
    core.refuse(VERDICT, length=0)
    core.refuse(VERDICT, cell=1)
    core.refuse(VERDICT, harq=8)
    core.send(STRAY, VERDICT, harq=7)
    for first, second in (0, 0), (0, 1), (1, 0), (224, 0), (225, 0), (1, 224), (1, 225):
        length = 2 + (first + 15) // 16 + (second + 15) // 16
        blocks = {"first": first, "second": second}
        fits = 1 <= first <= 224 and second <= 224
        two = int(second > 0)
        core.send(
            STRAY if fits else MALFORMED, VERDICT, length=length, two_tbs=two, **blocks
        )
        core.refuse(VERDICT, length=length + 1, two_tbs=two, **blocks)
        core.refuse(VERDICT, length=length, two_tbs=1 - two, **blocks)
    for fields in {"sps": 0}, {"sps": 1, "cell": 1}, {"sps": 1, "time": 1}:
        core.send(STRAY, SPS_VERDICT, sps=1)
        core.refuse(SPS_VERDICT, **fields)
    core.refuse(SPS_VERDICT, sps=1, time=CYCLE)


def absent_features() -> None:
    core = Recording("what a plain configuration lacks")
    faults = [{"cell": 1}, {"common": 1}, {"row": 1}, {"harq": 8}, {"priority": 1}]
    faults += [{"symbol": 14}, {"symbol": 12, "extra_symbols": 2}, {"extra_symbols": 3}]
    faults += [{"format": code} for code in range(4, 8)]
    faults += [{"purpose": code} for code in (ACTIVATION, RELEASE, ONE_SHOT, 6, 7)]
    faults += [{"tbs": 0}, {"tbs": 2}, {"tbs": 3}, {"one_shot": 1, "type3": 8}]
    faults += [{"has_counter_dai": 0}, {"inapplicable": 1}]
    for fields in faults:
        core.refuse(DCI, **fields)
    core.refuse(REPORT, subslot=1)
    core.refuse(REPORT, priority=1)
    core.send(None, DCI, symbol=11, extra_symbols=2, harq=7)


def clashing_fields() -> None:
    """SPS configuration 0 is plain, 1 has priority 1, and 2 is multicast."""
    sps: list[Table] = [{}, {"priority": 1}, {"multicast": True}]
    cell = {
        "codewords": 2,
        "tdra_multi": [[ROW], [ROW, ROW | {"k0": 1}]],
        "sps": [{"index": n, "period_slots": 10} | own for n, own in enumerate(sps)],
        "multicast": {"tdra": [ROW]},
    }
    core = Recording(
        "fields that do not go together",
        k1=[-1, 1],
        cell=cell,
        one_shot={},
        high_priority={"codebook": "dynamic", "k1": [1], "subslot_symbols": 7},
        multicast={
            "codebook": "dynamic",
            "k1": [1],
            "groups": [{"rnti": 9, "cs": True}],
        },
    )
    faults = [{"harq": 1}, {"priority": 1}, {"harq": 2}, {"format": F4_2}, {"harq": 3}]
    faults += [{"harq": 8}, {"tbs": 3}, {"inapplicable": 1}, {"row": 1}, {"row": 2}]
    for fields in faults:
        core.refuse(DCI, purpose=ACTIVATION, **fields)
    core.refuse(DCI, purpose=RELEASE, released=0)
    core.refuse(DCI, purpose=RELEASE, released=0b1001)
    core.refuse(DCI, purpose=TCI_UPDATE, row=1)
    core.refuse(DCI, purpose=TCI_UPDATE, row=2)
    core.refuse(DCI, purpose=DORMANCY, tbs=3)
    core.refuse(DCI, purpose=ONE_SHOT)
    core.refuse(DCI, one_shot=1, type3=0)
    core.refuse(DCI, one_shot=1, type3=9)
    core.refuse(DCI, one_shot=1, type3=8, inapplicable=1)
    core.refuse(DCI, format=F4_2, group=1)
    core.refuse(DCI, format=F4_2, inapplicable=1)
    core.refuse(REPORT, priority=1, subslot=2)
    # A field that the purpose does not use is ignored.
    core.send(None, DCI, purpose=DORMANCY, row=1, harq=31, group=31, type3=15)
    core.send(None, DCI, purpose=DORMANCY, row=63, counter_dai=1)


def leaps(first: int, kind: int) -> None:
    """A record of `kind` moves time on. An event may be in the era before the latest, and less than half a cycle ahead."""
    core = Recording(
        f"leaps from era {first}", cell={"sps": [{"index": 0, "period_slots": 10}]}
    )

    def at(era: int, slot: int = 0) -> int:
        return ((first + era) * ERA + slot * SLOT) % CYCLE

    core.send(None, TICK, time=at(0))
    for era in 1, 3, 42, 81:
        core.send(None, kind, time=at(era, 200))
        core.send(OUT_OF_ORDER, TICK, time=at(era - 2))
        core.send(OUT_OF_ORDER, DCI, time=at(era - 2))
        core.send(STRAY, SPS_VERDICT, time=at(era - 2))
        core.send(SLOT_PASSED, REPORT, time=at(era - 2))
        core.send(OUT_OF_ORDER, TICK, time=at(era + 40))
        core.send(None, TICK, time=at(era - 1, 255))


def cells_out_of_order() -> None:
    core = Recording("cells out of order", 2)
    core.send(None, DCI, cell=1)
    core.send(OUT_OF_ORDER, DCI, cell=0, counter_dai=1)
    core.send(None, DCI, cell=0, counter_dai=1, symbol=1)


def flush_while_held() -> None:
    core = Recording("a flush while feedback is held", k1=[-1, 1])
    core.send(None, DCI, inapplicable=1)
    core.send(None, FLUSH, time=SLOT)


def full_queue() -> None:
    """Nothing reads the codebooks, so the core stalls and `Event` fills. A stop empties it."""
    Recording("a full event queue")
    print(f"write {CONTROL:x} 0\nawait {STATUS:x} 1 0")
    print(f"write {CONTROL:x} 3\nawait {STATUS:x} 1 1")
    for slot in range(200):
        for word in slot * SLOT << 8 | REPORT << 5 | 3, 0, 0:
            print(f"write {EVENT:x} {word:x}")
    print("wait 8")
    expect(STATUS, 0x15)
    expect(ERRORS, 1 << EVENT_QUEUE)
    print(f"write {CONTROL:x} 2\nawait {STATUS:x} 3 2\nwait 8")
    expect(STATUS, 0x2000012)


framing()
verdicts()
absent_features()
clashing_fields()
for first_era, mover in (0, REPORT), (38, TICK), (78, REPORT), (79, FLUSH):
    leaps(first_era, mover)
cells_out_of_order()
flush_while_held()
full_queue()
