"""Short ways to write scenarios and their events."""

import json
from typing import Any

Table = dict[str, Any]

ROW = {"k0": 0, "start": 2, "length": 12}
# 128 ms, in slots of 30 kHz.
ERA = 256


def as_json(name: str, events: list[Table], cells: int = 1, **changes: Any) -> str:
    """`cell` changes every cell, and `own` those of the indexes that it has."""
    cell = {"scs_khz": 30, "tdra": [ROW]} | changes.pop("cell", {})
    own = changes.pop("own", {})
    config = {"codebook": "dynamic", "pucch_scs_khz": 30, "k1": [1]} | changes
    config["cells"] = [{"index": n} | cell | own.get(n, {}) for n in range(cells)]
    return json.dumps({"version": 1, "name": name, "config": config, "events": events})


def scenario(name: str, events: list[Table], cells: int = 1, **changes: Any) -> None:
    print(as_json(name, events, cells, **changes))


def dci(slot: int, k1: int, count: int, **changes: Any) -> Table:
    event = {"type": "dci", "slot": slot, "cell": 0, "format": "1_1", "row": 0}
    event |= {"k1": k1, "counter_dai": count % 4, "harq": slot % 8}
    event |= {"results": [slot % 3 > 0]} | changes
    return {key: value for key, value in event.items() if value is not None}


def activation(slot: int, k1: int, **changes: Any) -> Table:
    return dci(slot, k1, 0, purpose="sps-activation", sps=[0], harq=None, **changes)


def verdict(**changes: Any) -> Table:
    return {"type": "decode", "cell": 0, "results": [True]} | changes


def report(slot: int, **changes: Any) -> Table:
    return {"type": "report", "slot": slot} | changes
