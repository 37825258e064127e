use crate::{cell, limits, refused, row, two_pdschs, validate, with};
use harqack_types::{Group, Scs};
use serde_json::{Value, json};

/// The field that is refused, if any.
fn both(top: Value, of_cell: Value) -> Option<String> {
    validate(&top, &of_cell).err().map(|invalid| invalid.field)
}

fn top(changes: Value) -> Option<String> {
    both(changes, json!({}))
}

fn in_cell(changes: Value) -> Option<String> {
    both(json!({}), changes)
}

fn high() -> Value {
    json!({"high_priority": {"codebook": "dynamic", "k1": [1]}})
}

fn multicast(changes: Value) -> Value {
    json!({"multicast": with(json!({"codebook": "dynamic", "groups": [{"rnti": 1}]}), &changes)})
}

#[test]
fn an_error_has_its_path_and_cause() {
    let invalid = validate(&json!({}), &json!({"tdra": [row(0, 2, 12), row(0, 2, 13)]})).unwrap_err();
    assert_eq!(invalid.to_string(), "cells[0].tdra[1].length: 13 is out of range 2 to 12");
}

#[test]
fn spacings() {
    assert_eq!(Scs::ALL.map(Scs::khz), [15, 30, 60, 120, 480, 960]);
    assert!(Scs::try_from(240).unwrap_err().starts_with("240 kHz is not one of"));
}

#[test]
fn pucch_group() {
    limits("k1[1]", &[-1, 0, 4, 127], &[-2, 128], |v| top(json!({"k1": [4, v]})));
    limits("k1", &[1, 128], &[0, 129], |n| top(json!({"k1": vec![4; n]})));
    refused("k1", top(json!({"k1": [-1]})));
    limits("subslot_symbols", &[2, 7], &[0, 6, 14], |v| top(json!({"subslot_symbols": v})));
    limits("counter_dai_bits", &[1, 2], &[0, 3], |v| top(json!({"counter_dai_bits": v})));
    limits("pdsch_per_slot", &[1, 2, 4, 7], &[0, 3, 8], |v| top(json!({"pdsch_per_slot": v})));
    let second =
        |k1, symbols| top(json!({"high_priority": {"codebook": "dynamic", "k1": [k1], "subslot_symbols": symbols}}));
    limits("high_priority.k1[0]", &[127], &[128], |v| second(v, 2));
    limits("high_priority.subslot_symbols", &[7], &[3], |v| second(1, v));
    let sscell = |pattern: &str| top(json!({"pucch_sscell": {"scs_khz": 30, "pattern": pattern}}));
    limits("pucch_sscell.pattern", &[1, 320], &[0, 321], |n| sscell(&"1".repeat(n)));
    refused("pucch_sscell.pattern", sscell("012"));
}

#[test]
fn cells() {
    let cells = |n| (0..n).map(|index| cell(&json!({"index": index}))).collect::<Vec<_>>();
    limits("cells", &[1, 32], &[0, 33], |n| top(json!({"cells": cells(n)})));
    refused("cells[1].index", top(json!({"cells": vec![cell(&json!({})); 2]})));
    limits("cells[0].index", &[0, 31], &[32], |v| in_cell(json!({"index": v})));
    limits("cells[0].codewords", &[1, 2], &[0, 3], |v| in_cell(json!({"codewords": v})));
    let processes = [2, 4, 6, 8, 10, 12, 16, 32];
    limits("cells[0].harq_processes", &processes, &[0, 1, 14, 33], |v| in_cell(json!({"harq_processes": v})));
    limits("cells[0].aggregation", &[1, 2, 4, 8], &[0, 3, 16], |v| in_cell(json!({"aggregation": v})));
    limits("cells[0].feedback_disabled[0]", &[0, 7], &[8], |v| in_cell(json!({"feedback_disabled": [v]})));
}

#[test]
fn time_domain_tables() {
    refused("cells[0].tdra", in_cell(json!({"tdra": []})));
    for table in ["tdra", "tdra_common", "tdra_1_2"] {
        let at = |field| format!("cells[0].{table}{field}");
        let of = |row| in_cell(json!({table: [row]}));
        limits(&at(""), &[1, 16], &[17], |n| in_cell(json!({table: vec![row(0, 2, 12); n]})));
        limits(&at("[0].k0"), &[0, 128], &[129], |v| of(row(v, 2, 12)));
        limits(&at("[0].start"), &[0, 12], &[13, 255], |v| of(row(0, v, 2)));
        limits(&at("[0].length"), &[2, 14], &[0, 1, 15], |v| of(row(0, 0, v)));
        limits(&at("[0].repetitions"), &[2, 8, 16], &[0, 1, 9], |v| {
            of(with(row(0, 2, 12), &json!({"repetitions": v})))
        });
    }
}

#[test]
fn multi_pdsch_tables() {
    let entries = |n| (0..n).map(|k0| row(k0, 2, 12)).collect::<Vec<_>>();
    limits("cells[0].tdra_multi", &[64], &[65], |n| in_cell(json!({"tdra_multi": vec![entries(1); n]})));
    limits("cells[0].tdra_multi[0]", &[1, 8], &[0, 9], |n| in_cell(json!({"tdra_multi": [entries(n)]})));
    let one_slot = |start| json!({"tdra_multi": [[row(0, 2, 5), row(0, start, 2)]]});
    limits("cells[0].tdra_multi[0]", &[7], &[0, 6], |start| in_cell(one_slot(start)));
    let type1 = |n| json!({"codebook": "semi-static", "pdsch_per_slot": n});
    limits("cells[0].tdra_multi[0]", &[2], &[1], |n| both(type1(n), one_slot(7)));
    let repeated = with(row(1, 2, 12), &json!({"repetitions": 2}));
    refused("cells[0].tdra_multi[0][1].repetitions", in_cell(json!({"tdra_multi": [[row(0, 2, 12), repeated]]})));

    let groups = |v| in_cell(json!({"tdra_multi": two_pdschs(), "bundling_groups": v}));
    limits("cells[0].bundling_groups", &[1, 2, 4], &[0, 3, 8], groups);
    refused("cells[0].bundling_groups", in_cell(json!({"bundling_groups": 2})));
    refused("cells[0].time_bundling", in_cell(json!({"time_bundling": true})));
    limits("cells[0].tdra_multi", &[true], &[false], |bundling| {
        let subslots = json!({"codebook": "semi-static", "subslot_symbols": 7});
        both(subslots, json!({"tdra_multi": two_pdschs(), "time_bundling": bundling}))
    });
}

#[test]
fn code_block_groups() {
    for key in ["cbg", "cbg_high_priority"] {
        let field = &format!("cells[0].{key}");
        limits(field, &[2, 4, 6, 8], &[0, 1, 3, 10], |v| both(high(), json!({key: v})));
        limits(field, &[4], &[6], |v| both(high(), json!({key: v, "codewords": 2})));
        refused(field, both(with(high(), &json!({"spatial_bundling_pucch": true})), json!({key: 2})));
        refused(field, both(with(high(), &json!({"spatial_bundling_pusch": true})), json!({key: 2})));
    }
    refused("cells[0].cbg_high_priority", in_cell(json!({"cbg_high_priority": 2})));
    refused("cells[0].cbg", both(json!({"codebook": "semi-static"}), json!({"cbg": 2, "tdra_multi": two_pdschs()})));
    let apart = [cell(&json!({"cbg": 2})), cell(&json!({"index": 1, "tdra_multi": two_pdschs()}))];
    limits("cells[0].cbg", &["semi-static"], &["dynamic"], |v| top(json!({"codebook": v, "cells": apart})));
}

#[test]
fn sps() {
    let list = |changes| json!({"sps": [with(json!({"index": 0, "period_slots": 8}), &changes)]});
    let sps = |changes| in_cell(list(changes));
    limits("cells[0].sps[0].index", &[0, 7], &[8], |v| sps(json!({"index": v})));
    limits("cells[0].sps[0].period_slots", &[1, 1280], &[0, 1281], |v| sps(json!({"period_slots": v})));
    limits("cells[0].sps[0].period_slots", &[40960], &[40961], |v| {
        in_cell(with(list(json!({"period_slots": v})), &json!({"scs_khz": 960})))
    });
    limits("cells[0].sps[0].aggregation", &[1, 8], &[0, 3], |v| sps(json!({"aggregation": v})));
    refused("cells[0].sps[0].aggregation", sps(json!({"aggregation": 4, "period_slots": 3})));
    limits("cells[0].sps[0].priority", &[1], &[2], |v| both(high(), list(json!({"priority": v}))));
    refused("cells[0].sps[0].priority", sps(json!({"priority": 1})));
    limits("cells[0].sps[0].harq_processes", &[1, 8], &[0, 9], |v| sps(json!({"harq_processes": v})));
    limits("cells[0].sps[0].harq_offset", &[0, 5], &[6], |v| sps(json!({"harq_processes": 3, "harq_offset": v})));
    refused("cells[0].sps[0].multicast", sps(json!({"multicast": true})));
    refused("cells[0].sps[1].index", in_cell(json!({"sps": vec![json!({"index": 3, "period_slots": 8}); 2]})));
}

#[test]
fn tdd() {
    let pattern = |changes| with(json!({"period_ms": 2.5, "dl_slots": 1, "ul_slots": 1}), &changes);
    let tdd =
        |changes| in_cell(json!({"tdd": with(json!({"ref_scs_khz": 30, "pattern1": pattern(json!({}))}), &changes)}));
    let first = |changes| tdd(json!({"pattern1": pattern(changes)}));
    refused("cells[0].tdd.ref_scs_khz", tdd(json!({"ref_scs_khz": 60})));
    let period = |v| first(json!({"period_ms": v}));
    limits("cells[0].tdd.pattern1.period_ms", &[1.0, 4.0, 10.0], &[0.0, 1.25, 3.0, 20.0], period);
    limits("cells[0].tdd.pattern2.period_ms", &[2.5], &[2.0, 7.5], |v| {
        tdd(json!({"pattern2": pattern(json!({"period_ms": v}))}))
    });
    limits("cells[0].tdd.pattern1.dl_symbols", &[13], &[14], |v| first(json!({"dl_symbols": v})));
    limits("cells[0].tdd.pattern1.ul_symbols", &[13], &[14], |v| first(json!({"ul_symbols": v})));
    limits("cells[0].tdd.pattern1", &[4], &[5], |v| first(json!({"dl_slots": 3, "dl_symbols": 10, "ul_symbols": v})));

    let dedicated = |slot, dl, ul| tdd(json!({"dedicated": [{"slot": slot, "dl_symbols": dl, "ul_symbols": ul}]}));
    limits("cells[0].tdd.dedicated[0].slot", &[4], &[5], |slot| dedicated(slot, 0, 0));
    limits("cells[0].tdd.dedicated[0].dl_symbols", &[14], &[15], |v| dedicated(2, v, 0));
    limits("cells[0].tdd.dedicated[0].ul_symbols", &[4], &[5], |v| dedicated(2, 10, v));
    limits("cells[0].tdd.dedicated[0].dl_symbols", &[3], &[4], |slot| dedicated(slot, 1, 0));
    limits("cells[0].tdd.dedicated[0].ul_symbols", &[1], &[0], |slot| dedicated(slot, 0, 1));
    limits("cells[0].tdd.dedicated[0].ul_symbols", &[6], &[5], |slot| {
        tdd(json!({"pattern2": pattern(json!({})), "dedicated": [{"slot": slot, "ul_symbols": 1}]}))
    });
    refused("cells[0].tdd.dedicated[1].slot", tdd(json!({"dedicated": [{"slot": 2}, {"slot": 2}]})));
}

#[test]
fn type3() {
    refused("one_shot.cells", top(json!({"one_shot": {"cells": [{"cell": 0}]}})));
    limits("one_shot.cbg", &[2], &[4], |v| {
        both(with(high(), &json!({"one_shot": {"cbg": true}})), json!({"cbg": 2, "cbg_high_priority": v}))
    });
    limits("enhanced_one_shot", &[8], &[9], |n| top(json!({"enhanced_one_shot": vec![json!({}); n]})));
    let entry = |cells| top(json!({"enhanced_one_shot": [{"cells": cells}]}));
    refused("enhanced_one_shot[0].cells[0].cell", entry(json!([{"cell": 1}])));
    refused("enhanced_one_shot[0].cells[1].cell", entry(json!([{"cell": 0}, {"cell": 0}])));
    limits("enhanced_one_shot[0].cells[0].processes[0]", &[7], &[8], |v| entry(json!([{"cell": 0, "processes": [v]}])));
}

#[test]
fn multicast_groups() {
    let group = |changes| top(multicast(json!({"groups": [with(json!({"rnti": 1}), &changes)]})));
    limits("multicast.groups[0].rnti", &[1, 0xfff2], &[0, 0xfff3], |v| group(json!({"rnti": v})));
    limits("multicast.groups[0].aggregation", &[1, 8], &[0, 3], |v| group(json!({"aggregation": v})));
    let groups = |n, cs| {
        let list: Vec<Value> = (1..=n).map(|rnti| json!({"rnti": rnti, "cs": cs})).collect();
        top(multicast(json!({"groups": list})))
    };
    limits("multicast.groups", &[1, 16], &[0, 17], |n| groups(n, false));
    limits("multicast.groups", &[8], &[9], |n| groups(n, true));
    refused("multicast.groups[1].rnti", top(multicast(json!({"groups": [{"rnti": 1}, {"rnti": 1, "cs": true}]}))));
    limits("multicast.groups[0].feedback", &["dynamic"], &["semi-static"], |v| {
        top(multicast(json!({"codebook": v, "groups": [{"rnti": 1, "feedback": "dci"}]})))
    });
    let nack_only = serde_json::from_value::<Group>(json!({"rnti": 1, "feedback": "nack-only"}));
    assert_eq!(nack_only.unwrap_err().to_string(), "NACK-only multicast feedback is not supported");
}

#[test]
fn multicast_codebooks() {
    limits("multicast.k1[0]", &[0, 127], &[-1, 128], |v| top(multicast(json!({"k1": [v]}))));
    refused("multicast.high_priority_codebook", top(multicast(json!({"high_priority_codebook": "dynamic"}))));
    refused("multicast.mode1", top(multicast(json!({"mode1": true, "fdm": true}))));
    let mode1 = with(multicast(json!({"codebook": "semi-static", "mode1": true})), &json!({"codebook": "semi-static"}));
    refused("multicast.mode1", top(with(mode1.clone(), &json!({"subslot_symbols": 7}))));
    limits("multicast.mode1", &[true], &[false], |bundling| {
        both(mode1.clone(), json!({"tdra_multi": two_pdschs(), "time_bundling": bundling}))
    });
    let of_cell = |rows, codewords| json!({"multicast": {"tdra": vec![row(0, 2, 12); rows], "codewords": codewords}});
    refused("cells[0].multicast", in_cell(of_cell(1, 1)));
    limits("cells[0].multicast.tdra", &[1, 16], &[0, 17], |n| both(multicast(json!({})), of_cell(n, 1)));
    limits("cells[0].multicast.codewords", &[2], &[0, 3], |v| both(multicast(json!({})), of_cell(1, v)));
}

#[test]
fn features_outside_their_band_are_accepted() {
    assert_eq!(in_cell(json!({"scs_khz": 960, "cbg": 4})), None);
    assert_eq!(in_cell(json!({"scs_khz": 15, "tdra_multi": two_pdschs(), "harq_processes": 32})), None);
}

#[test]
fn a_type1_window_has_a_limit() {
    let with_cells = |codebook, count| {
        let cells: Vec<_> = (0..count).map(|index| crate::cell(&json!({"index": index, "scs_khz": 960}))).collect();
        top(json!({"codebook": codebook, "pucch_scs_khz": 15, "k1": Vec::from_iter(0..128), "cells": cells}))
    };
    limits("cells", &[2], &[3, 32], |count| with_cells("semi-static", count));
    assert_eq!(with_cells("dynamic", 32), None);
}
