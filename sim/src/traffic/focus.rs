//! Rare combinations of parameters. Seeds take them in turn, so that any run of seeds meets them all.

use super::Build;
use harqack_types::{Cell, CodebookType, Config, GroupFeedback, INAPPLICABLE_K1, Multicast, Spec};

/// Of this many seeds in a row, one has each combination, and the rest have none.
const CYCLE: u64 = 32;

/// What a configuration should satisfy.
pub type Focus = fn(&Config) -> bool;

pub fn of(seed: u64, bounds: &Build) -> Focus {
    let (sps, multi_pdsch) = (bounds.sps > 0, bounds.pdschs > 1);
    let Build { type1, cbg, feedback_disabled: disabled, .. } = *bounds;
    let (type1_multicast, two_spacings) = (type1 && bounds.multicast, bounds.min_scs_khz < bounds.max_scs_khz);
    match seed % CYCLE {
        0 if sps && disabled => first_sps_on_disabled_process,
        2 if type1_multicast => |c| c.spec == Spec::V17 && both_type1(c).is_some_and(|m| !m.fdm && !m.mode1),
        4 if type1 && cbg => one_cbg_occasion,
        5 => |c| c.codebook == CodebookType::Dynamic && c.counter_dai_bits == 1,
        7 if multi_pdsch && bounds.two_codewords => {
            |c| c.spatial_bundling_pucch && has_groups(c, |cell| cell.codewords == 2)
        }
        9 if type1_multicast => |c| both_type1(c).is_some_and(|m| m.mode1),
        10 if type1 && bounds.sps > 1 => |c| c.codebook == CodebookType::SemiStatic && c.cells[0].sps.len() > 1,
        12 if sps && bounds.inapplicable_k1 => {
            |c| plain_type2(c) && c.k1.contains(&INAPPLICABLE_K1) && !c.cells[0].sps.is_empty()
        }
        14 if type1_multicast => |c| c.spec == Spec::V17 && both_type1(c).is_some_and(|m| m.fdm),
        16 if bounds.type3 && cbg => |c| c.one_shot.as_ref().is_some_and(|o| o.cbg) && c.cells[0].cbg.is_some(),
        19 if bounds.multicast && sps && bounds.repetitions => repeated_multicast_sps_v17,
        21 if multi_pdsch => |c| has_groups(c, |cell| cell.bundling_groups == Some(1)),
        22 if bounds.type3 && disabled => |c| c.one_shot.is_some() && !c.cells[0].feedback_disabled.is_empty(),
        23 if type1 && two_spacings => {
            |c| c.codebook == CodebookType::SemiStatic && c.pucch_sscell.is_some() && has_faster_uplink(c)
        }
        _ => |_| true,
    }
}

fn plain_type2(config: &Config) -> bool {
    config.codebook == CodebookType::Dynamic && config.counter_dai_bits == 2
}

fn has_faster_uplink(config: &Config) -> bool {
    config.subslot_symbols.is_none() && config.cells.iter().any(|cell| cell.scs_khz < config.pucch_scs_khz)
}

fn both_type1(config: &Config) -> Option<&Multicast> {
    let multicast = config.multicast.as_ref()?;
    ([config.codebook, multicast.codebook] == [CodebookType::SemiStatic; 2]).then_some(multicast)
}

fn has_groups(config: &Config, also: fn(&Cell) -> bool) -> bool {
    let grouped = |cell: &Cell| cell.max_pdschs() > 1 && cell.bundling_groups.is_some() && !cell.fallback_only;
    plain_type2(config) && config.cells.iter().any(|cell| grouped(cell) && also(cell))
}

fn first_sps_on_disabled_process(config: &Config) -> bool {
    let disabled = |cell: &Cell| cell.sps.iter().any(|sps| cell.feedback_disabled.contains(&sps.harq_offset));
    config.sps_first_feedback && config.cells.iter().any(disabled)
}

fn one_cbg_occasion(config: &Config) -> bool {
    let [cell] = &config.cells[..] else { return false };
    config.codebook == CodebookType::SemiStatic
        && config.k1.len() == 1
        && config.pdsch_per_slot == 1
        && cell.cbg.is_some()
}

fn repeated_multicast_sps_v17(config: &Config) -> bool {
    let mut groups = config.multicast.iter().flat_map(|multicast| &multicast.groups);
    config.spec == Spec::V17
        && groups.any(|group| group.cs && group.aggregation > 1 && group.feedback != GroupFeedback::Disabled)
        && config.cells.iter().flat_map(|cell| &cell.sps).any(|sps| sps.multicast && sps.period_slots >= 4)
}
