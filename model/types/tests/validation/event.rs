use crate::{limits, refused, row, two_pdschs, validate, with};
use harqack_types::{Event, Sps, TbResult, ValidConfig};
use serde_json::{Value, json};

const MAX_SLOT: u64 = (1 << 40) - 1;

/// A configuration to check events under. Each method gives the field that is refused, if any.
struct Under(ValidConfig);

impl Under {
    fn new(top: Value, of_cell: Value) -> Self {
        Self(validate(&top, &of_cell).unwrap())
    }

    fn plain() -> Self {
        Self::new(json!({}), json!({}))
    }

    /// A configuration with most features. SPS 0 is unicast, 1 is multicast and 2 has priority 1.
    fn rich(codebook: &str) -> Self {
        let top = json!({
            "codebook": codebook, "k1": [-1, 4], "high_priority": {"codebook": "dynamic", "k1": [4]},
            "enhanced_one_shot": [{}, {}],
            "multicast": {"codebook": "dynamic", "groups": [
                {"rnti": 1}, {"rnti": 2, "cs": true}, {"rnti": 3, "feedback": "dci"}, {"rnti": 4, "feedback": false}
            ]},
        });
        let cell = json!({
            "codewords": 2, "feedback_disabled": [7], "multicast": {"tdra": [row(0, 2, 12)]},
            "sps": [
                {"index": 0, "period_slots": 10},
                {"index": 1, "period_slots": 10, "multicast": true},
                {"index": 2, "period_slots": 10, "priority": 1},
            ],
        });
        Self::new(top, cell)
    }

    fn check(&self, base: Value, changes: Value) -> Option<String> {
        let event: Event = serde_json::from_value(with(base, &changes)).unwrap();
        self.0.check(&event).err().map(|invalid| invalid.field)
    }

    fn dci(&self, changes: Value) -> Option<String> {
        let base = json!({
            "type": "dci", "slot": 10, "cell": 0, "format": "1_1", "row": 0, "k1": 4, "counter_dai": 0, "harq": 0,
        });
        self.check(base, changes)
    }

    fn decode(&self, changes: Value) -> Option<String> {
        self.check(json!({"type": "decode", "cell": 0, "results": [true]}), changes)
    }

    fn pucch(&self, changes: Value) -> Option<String> {
        self.check(json!({"type": "report", "slot": 14}), changes)
    }

    fn pusch(&self, changes: Value) -> Option<String> {
        self.check(json!({"type": "report", "slot": 14, "channel": "pusch"}), changes)
    }
}

#[test]
fn dci_ranges() {
    let (plain, rich) = (Under::plain(), Under::rich("dynamic"));
    limits("slot", &[0, MAX_SLOT], &[MAX_SLOT + 1, u64::MAX], |v| plain.dci(json!({"slot": v})));
    for (field, last) in [("cell", 0), ("symbol", 13), ("priority", 0), ("row", 0), ("harq", 7), ("k1", 127)] {
        limits(field, &[0, last], &[last + 1, 255], |v| plain.dci(json!({field: v})));
    }
    for field in ["counter_dai", "total_dai"] {
        limits(field, &[0, 3], &[4], |v| plain.dci(json!({field: v})));
    }
    for field in ["row", "harq", "counter_dai"] {
        refused(field, plain.dci(json!({field: null})));
    }
    limits("duration", &[1, 3], &[0, 4], |v| plain.dci(json!({"duration": v})));
    refused("duration", plain.dci(json!({"symbol": 12, "duration": 3})));
    limits("priority", &[1], &[2], |v| rich.dci(json!({"priority": v})));
    refused("common", plain.dci(json!({"common": true})));
    limits("harq", &[31], &[32], |v| plain.dci(json!({"purpose": "scell-dormancy", "harq": v})));
    limits("row", &[63], &[64], |v| plain.dci(json!({"purpose": "scell-dormancy", "row": v})));
}

#[test]
fn formats_and_purposes() {
    let plain = Under::plain();
    let of = |purpose, format| plain.dci(json!({"purpose": purpose, "format": format}));
    limits("format", &["1_0", "1_1", "1_2"], &["1_3", "4_1", "4_2"], |format| of("pdsch", format));
    limits("format", &["1_1", "1_2"], &["1_0"], |format| of("tci-update", format));
    limits("format", &["1_1", "1_3"], &["1_0", "1_2"], |format| of("scell-dormancy", format));
    refused("purpose", Under::rich("semi-static").dci(json!({"purpose": "scell-dormancy"})));
    let fallback_only = Under::new(json!({}), json!({"fallback_only": true}));
    limits("format", &["1_0"], &["1_1", "1_2"], |v| fallback_only.dci(json!({"format": v})));
    let multi = Under::new(json!({}), json!({"tdra_multi": two_pdschs()}));
    refused("row", multi.dci(json!({"purpose": "tci-update"})));
    refused("results", multi.dci(json!({"results": [true]})));
}

#[test]
fn downlink_dai() {
    refused("total_dai", Under::plain().dci(json!({"format": "1_0", "total_dai": 0})));
    let one_bit = Under::new(json!({"counter_dai_bits": 1}), json!({}));
    limits("counter_dai", &[1], &[2], |v| one_bit.dci(json!({"format": "1_2", "counter_dai": v})));
    refused("format", one_bit.dci(json!({})));
    let rich = Under::rich("dynamic");
    limits("counter_dai", &[7], &[6], |harq| rich.dci(json!({"harq": harq, "counter_dai": null})));
    limits("counter_dai", &[4], &[3], |rnti| rich.dci(json!({"format": "4_2", "rnti": rnti, "counter_dai": null})));
    assert_eq!(Under::rich("semi-static").dci(json!({"counter_dai": null})), None);
}

#[test]
fn transport_blocks() {
    let (plain, rich) = (Under::plain(), Under::rich("dynamic"));
    refused("results", plain.dci(json!({"results": [true, true]})));
    limits("enabled_tbs", &["1_1"], &["1_0", "1_2"], |v| rich.dci(json!({"format": v, "enabled_tbs": "second"})));
    refused("enabled_tbs", rich.dci(json!({"format": "4_2", "rnti": 1, "enabled_tbs": "both"})));
    refused("enabled_tbs", rich.dci(json!({"purpose": "tci-update", "enabled_tbs": "both"})));
    refused("results", rich.dci(json!({"purpose": "tci-update", "results": [true]})));
    limits("results", &[2], &[1, 3], |n| rich.dci(json!({"enabled_tbs": "both", "results": vec![true; n]})));
    limits("ndi", &[1], &[2], |n| rich.dci(json!({"ndi": vec![1; n]})));
    limits("ndi[0]", &[0, 1], &[2], |v| rich.dci(json!({"ndi": [v]})));
    limits("results[0].code_blocks", &[1, 224], &[225], |n| {
        plain.dci(json!({"results": [{"crc": true, "code_blocks": "1".repeat(n)}]}))
    });
    for (blocks, cause) in [("", "code_blocks is empty"), ("1x", "code_blocks holds 'x'")] {
        let result = serde_json::from_value::<TbResult>(json!({"crc": true, "code_blocks": blocks}));
        assert!(result.unwrap_err().to_string().starts_with(cause));
    }
}

#[test]
fn sps_control() {
    let rich = Under::rich("dynamic");
    let activate = |changes| rich.dci(with(json!({"purpose": "sps-activation", "sps": [0]}), &changes));
    let release = |changes| rich.dci(with(json!({"purpose": "sps-release"}), &changes));
    refused("sps", rich.dci(json!({"sps": [0]})));
    limits("sps", &[1], &[0, 2], |n| activate(json!({"sps": vec![0; n]})));
    refused("sps", release(json!({})));
    limits("sps[0]", &[0, 2], &[1, 3], |v| activate(json!({"sps": [v]})));
    limits("sps[1]", &[1, 2], &[3], |v| release(json!({"sps": [0, v]})));
    limits("sps[0]", &[1], &[0], |v| activate(json!({"format": "4_1", "rnti": 2, "sps": [v]})));
    limits("sps[0]", &[1], &[0], |v| release(json!({"format": "4_1", "rnti": 2, "sps": [v]})));
    limits("sps[0]", &[2], &[0], |v| activate(json!({"priority": 1, "sps": [v]})));
    limits("slot", &[100_000], &[100_001], |gap| Sps::default().check_gap(gap).err().map(|invalid| invalid.field));
}

#[test]
fn multicast_dcis() {
    let rich = Under::rich("dynamic");
    let dci = |changes| rich.dci(with(json!({"format": "4_2", "rnti": 1}), &changes));
    refused("rnti", rich.dci(json!({"rnti": 1})));
    refused("feedback", rich.dci(json!({"feedback": true})));
    refused("rnti", rich.dci(json!({"format": "4_2"})));
    limits("rnti", &[1, 4], &[0, 5], |v| dci(json!({"rnti": v})));
    refused("purpose", dci(json!({"purpose": "tci-update"})));
    limits("purpose", &[2], &[1], |rnti| dci(json!({"rnti": rnti, "purpose": "sps-release", "sps": [1]})));
    limits("feedback", &[3], &[1], |rnti| dci(json!({"rnti": rnti, "feedback": false})));
    refused("feedback", dci(json!({"format": "4_1", "rnti": 3, "feedback": false})));
    refused("priority", dci(json!({"priority": 1})));
}

#[test]
fn inapplicable_k1() {
    let rich = Under::rich("dynamic");
    limits("k1", &[-1], &[-2], |v| rich.dci(json!({"k1": v})));
    refused("k1", rich.dci(json!({"k1": -1, "priority": 1})));
    limits("k1", &["1_1"], &["1_0", "1_2"], |v| rich.dci(json!({"k1": -1, "format": v})));
    assert_eq!(rich.dci(json!({"k1": -1, "format": "1_3", "purpose": "scell-dormancy"})), None);
    refused("k1", rich.dci(json!({"k1": -1, "one_shot": true})));
    refused("k1", rich.dci(json!({"k1": -1, "purpose": "sps-activation", "sps": [0]})));
    limits("k1", &["pdsch"], &["tci-update"], |v| Under::rich("semi-static").dci(json!({"k1": -1, "purpose": v})));
    refused("k1", Under::new(json!({"codebook": "semi-static", "k1": [-1, 4]}), json!({})).dci(json!({"k1": -1})));
}

#[test]
fn type3_requests() {
    let rich = Under::rich("dynamic");
    refused("one_shot", Under::plain().dci(json!({"one_shot": true})));
    limits("one_shot", &["1_1", "1_2", "1_3"], &["1_0"], |v| rich.dci(json!({"purpose": "one-shot", "format": v})));
    refused("one_shot_index", rich.dci(json!({"one_shot_index": 0})));
    limits("one_shot_index", &[0, 1], &[2], |v| rich.dci(json!({"one_shot": true, "one_shot_index": v})));
}

#[test]
fn verdicts() {
    let rich = Under::rich("dynamic");
    refused("cell", rich.decode(json!({"cell": 1, "harq": 0})));
    limits("harq", &[7], &[8], |v| rich.decode(json!({"harq": v})));
    refused("harq", rich.decode(json!({})));
    refused("harq", rich.decode(json!({"harq": 0, "sps": 0})));
    refused("slot", rich.decode(json!({"harq": 0, "slot": 10})));
    refused("slot", rich.decode(json!({"sps": 0})));
    limits("slot", &[MAX_SLOT], &[MAX_SLOT + 1], |v| rich.decode(json!({"sps": 0, "slot": v})));
    limits("sps", &[2], &[3], |v| rich.decode(json!({"sps": v, "slot": 10})));
    limits("results", &[1, 2], &[0, 3], |n| rich.decode(json!({"harq": 0, "results": vec![true; n]})));
    limits("results", &[1], &[0, 2], |n| rich.decode(json!({"sps": 0, "slot": 10, "results": vec![true; n]})));
}

#[test]
fn reports() {
    let plain = Under::plain();
    limits("slot", &[MAX_SLOT], &[MAX_SLOT + 1], |v| plain.pucch(json!({"slot": v})));
    refused("priority", plain.pucch(json!({"priority": 1})));
    for (symbols, last) in [(None, 0), (Some(7), 1), (Some(2), 6)] {
        let under = Under::new(json!({"subslot_symbols": symbols}), json!({}));
        limits("subslot", &[last], &[last + 1], |v| under.pucch(json!({"subslot": v})));
    }
    limits("expect.bits", &["", "01"], &["0 1"], |v| plain.pucch(json!({"expect": {"bits": v}})));
    refused("ul_dai", plain.pucch(json!({"ul_dai": [0]})));
    refused("ul_dai_multicast", plain.pucch(json!({"ul_dai_multicast": 0})));
    refused("grant", plain.pucch(json!({"grant": {"slot": 10}})));
    limits("grant.slot", &[29], &[30], |v| {
        Under::new(json!({}), json!({"scs_khz": 60})).pusch(json!({"grant": {"slot": v}}))
    });
    limits("grant.symbol", &[13], &[14], |v| plain.pusch(json!({"grant": {"slot": 10, "symbol": v}})));
}

#[test]
fn uplink_dai() {
    let (plain, type1) = (Under::plain(), Under::rich("semi-static"));
    limits("ul_dai[0]", &[3], &[4], |v| plain.pusch(json!({"ul_dai": [v]})));
    limits("ul_dai[0]", &[1], &[2], |v| type1.pusch(json!({"ul_dai": [v]})));
    for (of_cell, fields) in [
        (json!({}), 1),
        (json!({"cbg": 2}), 2),
        (json!({"tdra_multi": two_pdschs()}), 2),
        (json!({"tdra_multi": two_pdschs(), "bundling_groups": 1}), 1),
    ] {
        let under = Under::new(json!({}), of_cell);
        limits("ul_dai", &[0, fields], &[3 - fields, 3], |n| under.pusch(json!({"ul_dai": vec![0; n]})));
    }

    refused("ul_dai_multicast", plain.pusch(json!({"ul_dai_multicast": 0})));
    limits("ul_dai_multicast", &[3], &[4], |v| type1.pusch(json!({"ul_dai_multicast": v})));
    let both_type1 = |fdm| {
        let multicast = json!({"codebook": "semi-static", "fdm": fdm, "groups": [{"rnti": 1}]});
        Under::new(json!({"codebook": "semi-static", "multicast": multicast}), json!({}))
    };
    refused("ul_dai_multicast", both_type1(false).pusch(json!({"ul_dai": [1], "ul_dai_multicast": 1})));
    limits("ul_dai_multicast", &[Some(1)], &[Some(2), None], |v| {
        both_type1(true).pusch(json!({"ul_dai": [1], "ul_dai_multicast": v}))
    });
}
