"""Gives the schema to a validator, and compares it with the reader.

Run it with `make test-schema`. `cli/tests/cli/builtin.rs` compares keys and words.
"""

import copy
import json
import os
import re
import subprocess
import tomllib
from collections import defaultdict
from functools import cache, reduce
from operator import getitem
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

ROOT = Path(__file__).resolve().parents[2]
HARQACK = os.environ["HARQACK"]
SCHEMA = json.loads(subprocess.check_output([HARQACK, "schema"]))
VALIDATOR = Draft202012Validator(SCHEMA)
# Each side of every bound and of every listed number, and then some.
NUMBERS = [*range(-2, 35), 0.25, 0.5, 0.625, 1.25, 2.5, 60, 63, 64, 120, 127, 128, 129]
NUMBERS += [240, 480, 960, 1920, 65522, 65523, 65535, 65536]


def load(path):
    """The top-level values of a file."""
    text = path.read_text("utf-8")
    if path.suffix == ".toml":
        return [tomllib.loads(text)]
    return [json.loads(line) for line in text.splitlines()]


def files(folder):
    return sorted([*folder.glob("*.toml"), *folder.rglob("*.jsonl")])


@pytest.mark.parametrize("folder", ["examples", "tests/cases", "../shared/vectors"])
def test_every_scenario_is_valid(folder):
    if folder.startswith("..") and not (ROOT / folder).is_dir():
        pytest.skip(f"there is no {folder} beside the checkout")
    assert files(ROOT / folder)
    for path in files(ROOT / folder):
        errors = [error.json_path for error in VALIDATOR.iter_errors(load(path))]
        assert errors == [], path


def test_it_is_a_schema_of_its_draft():
    assert SCHEMA["$schema"] == Draft202012Validator.META_SCHEMA["$id"]
    Draft202012Validator.check_schema(SCHEMA)


def test_a_trace_is_valid_as_a_list():
    page = (ROOT / "docs/scenario.md").read_text("utf-8")
    trace = page.split("```json\n")[1].split("```")[0]
    values = [json.loads(line) for line in trace.splitlines()]
    assert len(values) > 1
    VALIDATOR.validate(values)
    assert not VALIDATOR.is_valid([values])


def run(scenarios):
    """What the command says of each scenario: its reports, and its first error."""
    lines = [json.dumps(s | {"name": str(n)}) for n, s in enumerate(scenarios)]
    done = subprocess.run(
        [HARQACK, "run", "--backend", "model", "--format", "json", "-"],
        input="\n".join(lines),
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode in (0, 1, 2), done.stderr
    reports, errors = [[] for _ in lines], [None] * len(lines)
    for row in map(json.loads, done.stdout.splitlines()):
        reports[int(row.pop("scenario"))].append(row)
    for number, error in re.findall(
        r'(?m)^error: .*? scenario "(\d+)": (.*)', done.stderr
    ):
        errors[int(number)] = errors[int(number)] or error
    return list(zip(reports, errors))


def changed(scenario, path, value):
    """A copy that has `value` at `path`, or nothing there for None."""
    scenario = copy.deepcopy(scenario)
    parent = reduce(getitem, path[:-1], scenario)
    if value is None:
        del parent[path[-1]]
    else:
        parent[path[-1]] = value
    return scenario


BAD = [
    (["version"], 2),
    (["config"], None),
    (["remarks"], "text"),
    (["events"], {}),
    (["config", "codebook"], "static"),
    (["config", "k1"], []),
    (["config", "k1", 0], 128),
    (["config", "one_shot"], {"cells": [{"cell": 0}]}),
    (["config", "pucch_sscell"], {"scs_khz": 30, "pattern": "0" * 321}),
    (["config", "cells", 0, "scs_khz"], "30"),
    (["config", "cells", 0, "tdra"], [{"start": 2, "length": 12}] * 17),
    (["config", "cells", 0, "tdra", 0, "lenght"], 12),
    (["events", 0, "type"], "report"),
    (["events", 0, "format"], 11),
    (["events", 0, "slot"], 12.1),
    (["events", 0, "slot"], "12"),
    (["events", 0, "results"], [1]),
    (["events", 0, "results"], [{"crc": True, "code_blocks": "1x"}]),
    (["events", 1], {"type": "decode", "cell": 0, "results": [True]}),
    (["events", 2, "expect", "bits"], "102"),
    (["events", 2, "expect", "n_harq"], "many"),
]


@pytest.mark.parametrize(("path", "value"), BAD)
def test_a_bad_scenario_fails_both(path, value):
    [good] = load(ROOT / "examples/type2-lost-dci.toml")
    bad = changed(good, path, value)
    assert [VALIDATOR.is_valid(good), VALIDATOR.is_valid(bad)] == [True, False]
    assert [error is None for _, error in run([good, bad])] == [True, False]


def tables(schema, value, path=()):
    """Each table within a valid value, as its name in `$defs` and its path."""
    name = schema.get("$ref", "").removeprefix("#/$defs/")
    schema = SCHEMA["$defs"].get(name, schema)
    if isinstance(value, list):
        for index, item in enumerate(value):
            yield from tables(schema["items"], item, (*path, index))
    elif isinstance(value, dict) and name == "event":
        yield from tables({"$ref": f"#/$defs/{value['type']}"}, value, path)
    elif isinstance(value, dict) and "anyOf" in schema:
        yield from tables(schema["anyOf"][-1], value, path)
    elif isinstance(value, dict):
        yield name, path
        for key, inner in value.items():
            yield from tables(schema["properties"][key], inner, (*path, key))


@cache
def uses():
    """For each key of each table, the smallest scenario that has it, and its path."""
    paths = [*files(ROOT / "examples"), *(ROOT / "tests/cases").glob("*.jsonl")]
    scenarios = [scenario for path in sorted(paths) for scenario in load(path)]
    found = defaultdict(dict)
    for scenario in sorted(scenarios, key=lambda scenario: len(str(scenario))):
        for name, path in tables(SCHEMA, scenario):
            for key in reduce(getitem, path, scenario):
                found[name].setdefault(key, (scenario, (*path, key)))
    return found


def keys():
    """Each key of the schema, with its table, and a scenario and path that use it."""
    for name, table in SCHEMA["$defs"].items():
        for key in table.get("properties", []):
            assert key in uses()[name], f"no example or case has {name}.{key}"
            yield table, key, *uses()[name][key]


def test_numbers_have_the_ranges_of_the_reader():
    trials = []
    for table, key, scenario, path in keys():
        validator = VALIDATOR.evolve(schema=table["properties"][key])
        value = reduce(getitem, path, scenario)
        if isinstance(value, list) and value and type(value[0]) is int:
            values = [[number, *value[1:]] for number in NUMBERS]
        else:
            values = NUMBERS if type(value) in (int, float) else []
        # No expectation, so that every error is a refusal.
        plain = copy.deepcopy(scenario)
        for event in plain.get("events", []) if "expect" not in path else []:
            event.pop("expect", None)
        for new in values:
            trials.append(
                (path, new, validator.is_valid(new), changed(plain, path, new))
            )
    results = run([scenario for *_, scenario in trials])
    for (path, value, valid, _), (_, error) in zip(trials, results):
        if valid:
            assert "is not one of" not in str(error), (path, value)
        else:
            # The key's own check, and not a later one that the value upsets.
            assert path[-1] in str(error), (path, value, error)


def test_defaults_and_required_keys_are_those_of_the_reader():
    for table, key, scenario, path in keys():
        default = table["properties"][key].get("default")
        trials = [changed(scenario, path, None), changed(scenario, path, default)]
        absent, given = run(trials)
        assert absent == given, path
        if key in table.get("required", []):
            assert f"{key}: is missing" in str(absent), path
