"""The C library, from C: the project's cases, misuse, and its header beside the core's."""

import json
import re
from collections import namedtuple

import pytest
from support import CASES, EXAMPLES, FAULTS, HARQACK, INCLUDE, LIBRARIES, ROOT, run

HEADER = (INCLUDE / "harqack_ue.h").read_text()
CODES = {name: int(n) for name, n in re.findall(r"HARQACK_UE_(\w+) = (-?\d+)", HEADER)}
STRICT = ["-Wall", "-Wextra", "-Wconversion", "-Wpedantic", "-Werror", f"-I{INCLUDE}"]
STATIC = [LIBRARIES / "libharqack_ue.a", "-lpthread", "-ldl", "-lm"]
SHARED = [f"-L{LIBRARIES}", f"-Wl,-rpath,{LIBRARIES}", "-lharqack_ue"]
CONFIGURE = f"configure_file {EXAMPLES / 'scoreboard.toml'}"
DCI = "dci 10 0 11 0 4 0 -1 0"

Reply = namedtuple("Reply", "status faults length n_harq bits words message")


def code(*words):
    return CODES["_".join(words).upper().replace("-", "_")]


def field(name, value):
    return f"set {code(name)} {value}"


def calls(event):
    """The calls for an event of a scenario. A key that no call can take is an error."""
    keys = {key: value for key, value in event.items() if value is not None}
    kind, results, lines = keys.pop("type"), keys.pop("results", []), []
    keys.pop("expect", None)
    keys |= {f"grant_{key}": value for key, value in keys.pop("grant", {}).items()}
    for slot, sfn in [("slot", "sfn"), ("grant_slot", "grant_sfn")]:
        if isinstance(keys.get(slot), str):
            keys[sfn], keys[slot] = map(int, keys[slot].split("."))
    for name in {"format", "purpose", "enabled_tbs", "channel"} & keys.keys():
        keys[name] = code(name, keys[name])
    crcs = [int(tb["crc"] if isinstance(tb, dict) else tb) for tb in results]
    for index, tb in enumerate(results):
        if isinstance(tb, dict):
            lines.append(f"set_code_blocks {index} {tb['code_blocks']}")

    def take(names):
        return [keys.pop(name, CODES["NONE"]) for name in names.split()]

    if kind == "dci":
        keys["results"] = crcs
        last = [kind, *take("slot cell format row k1 counter_dai total_dai harq")]
    elif kind in ("report", "tick"):
        last = [kind, *take("slot")]
    elif "sps" in keys:
        last = ["decode_sps", *take("slot cell sps"), *crcs]
    else:
        last = [kind, *take("cell harq"), *[*crcs, CODES["NONE"]][:2]]
    for name, value in keys.items():
        values = value if isinstance(value, list) else [value]
        lines += [field(name, int(each)) for each in values]
    return [*lines, " ".join(map(str, last))]


@pytest.fixture(scope="module")
def player(tmp_path_factory):
    path = tmp_path_factory.mktemp("play") / "play"
    run(
        "gcc", "-std=c99", *STRICT, "-o", path, ROOT / "tests/testbench/play.c", *SHARED
    )
    return path


def play(command, lines):
    version, *printed = run(*command, script="\n".join(lines) + "\n").splitlines()
    assert run(HARQACK, "--version").split()[1] == version
    assert len(printed) == len(lines)
    rows = [line.split("|", 6) for line in printed]
    return [Reply(*map(int, row[:4]), *row[4:]) for row in rows]


def check_scenarios(command, scenarios):
    """Checks every `expect`, and returns the faults of each scenario."""
    lines, ends = [], []
    for scenario in scenarios:
        lines.append("configure " + json.dumps({"config": scenario["config"]}))
        ends.append([])
        for event in scenario["events"]:
            lines += calls(event)
            ends[-1].append(len(lines) - 1)
    replies = play(command, lines)
    assert [reply.message for reply in replies if reply.status == CODES["ERROR"]] == []
    faults, checked = [], 0
    for scenario, places in zip(scenarios, ends, strict=True):
        faults.append(0)
        for event, place in zip(scenario["events"], places, strict=True):
            reply, expect = replies[place], event.get("expect", {})
            where = scenario.get("name"), event
            assert reply.status == bool(reply.faults) == bool(reply.message), where
            faults[-1] |= reply.faults
            if "bits" in expect:
                bits, checked = expect["bits"], checked + 1
                words = [
                    int(bits[at : at + 32][::-1], 2) for at in range(0, len(bits), 32)
                ]
                assert (reply.bits, reply.length) == (bits, len(bits)), where
                assert list(map(int, reply.words.split())) == words, where
            if "n_harq" in expect:
                n_harq = CODES["NONE"] if expect["n_harq"] is None else expect["n_harq"]
                assert reply.n_harq == n_harq, where
    assert checked > 0
    return faults


def scenarios_of(*paths):
    return [
        json.loads(line) for path in paths for line in path.read_text().splitlines()
    ]


def test_the_cases_give_their_codebooks_under_valgrind(player):
    valgrind = ["valgrind", "-q", "--error-exitcode=9", "--leak-check=full", player]
    assert set(check_scenarios(valgrind, scenarios_of(*CASES))) == {0}


def test_the_cases_use_every_field():
    events = [event for case in scenarios_of(*CASES) for event in case["events"]]
    lines = [
        line.split() for event in events + WRAPPING["events"] for line in calls(event)
    ]
    used = {int(words[1]) for words in lines if words[0] == "set"}
    assert used == set(range(CODES["SFN"], CODES["CSI_BITS"] + 1))


def test_the_shared_vectors_give_their_codebooks(player):
    paths = sorted((ROOT.parent / "shared/vectors").glob("*.jsonl"))
    if not paths:
        pytest.skip("there is no ../shared/vectors beside the checkout")
    check_scenarios([player], scenarios_of(*paths))


@pytest.mark.parametrize("path", FAULTS, ids=lambda path: path.stem)
def test_each_fault_has_its_bit(player, path):
    assert set(check_scenarios([player], scenarios_of(path))) == {
        code("fault", path.stem)
    }


def acknowledged(slot, k1, counter_dai):
    dci = {"type": "dci", "slot": slot, "cell": 0, "format": "1_1", "row": 0, "k1": k1}
    return dci | {"counter_dai": counter_dai, "harq": counter_dai, "results": [True]}


WRAPPING = {
    "config": {
        "codebook": "dynamic",
        "pucch_scs_khz": 30,
        "k1": [2, 4],
        "cells": [{"index": 0, "scs_khz": 30, "tdra": [{"start": 2, "length": 12}]}],
    },
    "events": [
        acknowledged("1023.18", 4, 0),
        {"type": "tick", "slot": "0.0"},
        acknowledged("0.0", 2, 2),
        {"type": "report", "slot": "0.2", "channel": "pusch", "ul_dai": [3]}
        | {"grant": {"slot": "0.0", "symbol": 1}, "expect": {"bits": "1010"}},
        acknowledged(20490, 4, 0),
        {"type": "report", "slot": "0.14", "expect": {"bits": "1"}},
    ],
}


def test_the_sfn_wraps(player):
    assert check_scenarios([player], [WRAPPING]) == [0]


MISUSE = [
    (["dci 10 0 11 0 200 0 -1 0"], "event 0 (dci): k1: 200 is out of range -1 to 127"),
    (["dci 10 0 11 0 65540 0 -1 0"], "k1: 65540 is out of range"),
    (["dci 10 256 11 0 4 0 -1 0"], "cell: 256 is out of range"),
    (["dci 10 3 11 0 4 0 -1 0"], "cell: 3 is not configured"),
    (["dci -5 0 11 0 4 0 -1 0"], "slot: -5 is out of range"),
    ([f"dci {2**63 - 1} 0 11 0 4 0 -1 0"], f"slot: {2**63 - 1} is out of range"),
    ([f"report {2**63 - 1}"], f"slot: {2**63 - 1} is out of range"),
    ([f"decode_sps {2**63 - 1} 0 0 1"], "sps: is not configured"),
    (["dci 10 0 1 0 4 0 -1 0"], "format: 1 is not one of HARQACK_UE_FORMAT_1_0"),
    (["dci 10 0 11 -1 4 0 -1 0"], "row: is missing"),
    (["decode 0 0 2 -1"], "event 0 (decode): crc: 2 is not 0 or 1"),
    (["decode 0 0 -1 1"], "crc: -1 is not 0 or 1"),
    (["set 99 1", DCI], "field: 99 is no field of this version"),
    ([field("symbol", 255), field("duration", 3), DCI], "symbol: 255 is out of range"),
    ([field("symbol", 1), field("symbol", 2), DCI], "symbol: is set twice"),
    ([field("ul_dai", 1), DCI], "ul_dai: was set, but is no field of this event"),
    ([field("sfn", 1024), DCI], "sfn: 1024 is out of range 0 to 1023"),
    ([field("sfn", 0), "report 20"], "slot: 20 of a frame is out of range 0 to 19"),
    ([field("grant_symbol", 0), "report 14"], "grant.slot: is missing"),
    (["set_code_blocks 0 11", DCI], "results[0]: has code blocks, but no CRC"),
    (["set_code_blocks 0 1x", DCI], "results[0].code_blocks: holds 'x'"),
    (["set_code_blocks 0", DCI], "results[0].code_blocks: is NULL"),
    (["set_code_blocks 0 ", DCI], "results[0].code_blocks: is empty"),
    (["set_code_blocks 2 1", DCI], "result: 2 is not 0 or 1"),
    (["configure"], "text is NULL"),
    (["configure_file"], "path is NULL"),
    (["configure "], "text: is empty"),
    (
        ['configure {"config": {"codbook": 1}}'],
        "config.codbook: unknown key; did you mean",
    ),
    (["configure_file /no/such.toml"], "/no/such.toml: cannot be read"),
    ([f"configure_file {CASES[0]}"], "is a second scenario"),
]


def test_misuse_is_an_error_and_changes_nothing(player):
    after = [field("results", 1), DCI, "report 14"]
    lines = [line for wrong, _ in MISUSE for line in [CONFIGURE, *wrong, *after]]
    valgrind = ["valgrind", "-q", "--error-exitcode=9", "--leak-check=full", player]
    replies = iter(play(valgrind, lines))
    for wrong, message in MISUSE:
        *_, refused, _, dci, report = [next(replies) for _ in range(len(wrong) + 4)]
        assert refused.status == CODES["ERROR"] and message in refused.message, wrong
        assert (dci.status, dci.message, report.bits) == (0, "", "1"), wrong


def test_no_call_works_without_a_handle_or_a_configuration(player):
    lines = ["reset", "set 3 1", "set_code_blocks 0 1", DCI, "report 14"]
    lines += ["decode 0 0 1 -1", "decode_sps 0 0 0 1"]
    null = Reply(-1, 0, -1, -1, "", "", "the handle is NULL")
    assert set(play([player, "null"], [CONFIGURE, "configure {}", *lines])) == {null}
    (reply,) = set(play([player], lines))
    assert reply[:6] == null[:6] and "has no configuration" in reply.message


def test_no_codebook_outlives_a_failed_report_or_a_reset(player):
    first = [field("results", 1), DCI, "report 14"]
    for last, status in [("report 14", 1), ("report -2", -1), ("reset", 0)]:
        *_, before, after = play([player], [CONFIGURE, *first, last])
        assert before.bits == "1"
        assert after[:1] + after[2:6] == (status, -1, -1, "", "")
    assert play([player], [CONFIGURE, *first, "reset", *first])[-1].bits == "1"


@pytest.mark.parametrize(
    ("compiler", "link"),
    [(["gcc", "-std=c99"], STATIC), (["g++", "-std=c++11"], SHARED)],
    ids=["c-static", "c++-shared"],
)
def test_the_example_builds_beside_the_header_of_the_core(tmp_path, compiler, link):
    run(HARQACK, "export", "--build", "one-cell", "--out", tmp_path)
    core = (tmp_path / "harqack.h").read_text()
    assert not re.search("harqack_ue", core, re.IGNORECASE)
    causes = dict(re.findall(r"#define HARQACK_CAUSE_(\w+) (\d+)", core))
    for path in FAULTS:
        name = path.stem.upper().replace("-", "_")
        assert code("fault", name) == 1 << int(causes[name])

    program, source = tmp_path / "first", EXAMPLES / "first_codebook.c"
    run(
        *compiler,
        *STRICT,
        "-include",
        tmp_path / "harqack.h",
        "-o",
        program,
        source,
        *link,
    )
    assert run(program, EXAMPLES / "scoreboard.toml") == "101, n_HARQ-ACK 3\n"
