//! Cuts a random configuration down to a build. It rolls no dice, so a build with every option keeps what was drawn.

use super::Build;
use harqack_types::{Cell, CodebookType, Config, INAPPLICABLE_K1, Row, Scs, ValidConfig};

/// After this many refusals, [`shrink`] has nothing more to take.
pub const SMALLEST: usize = 64;

pub fn has_spacing(bounds: &Build, scs: Scs) -> bool {
    (bounds.min_scs_khz..=bounds.max_scs_khz).contains(&(scs.khz() as usize))
}

fn tables(cell: &mut Cell) -> impl Iterator<Item = &mut Vec<Row>> {
    let multicast = cell.multicast.as_mut().map(|multicast| &mut multicast.tdra);
    [&mut cell.tdra, &mut cell.tdra_common, &mut cell.tdra_1_2].into_iter().chain(multicast).chain(&mut cell.tdra_multi)
}

/// Takes out what the build omits.
pub fn to_options(config: &mut Config, bounds: &Build) {
    let high = config.high_priority.as_mut().map(|high| (&mut high.codebook, &mut high.k1, &mut high.subslot_symbols));
    for (codebook, k1, subslots) in
        [(&mut config.codebook, &mut config.k1, &mut config.subslot_symbols)].into_iter().chain(high)
    {
        *codebook = if bounds.type1 { *codebook } else { CodebookType::Dynamic };
        k1.retain(|&k1| bounds.inapplicable_k1 || k1 != INAPPLICABLE_K1);
        *subslots = subslots.filter(|_| bounds.subslots);
    }
    if let Some(multicast) = &mut config.multicast {
        let codebooks = [&mut multicast.codebook].into_iter().chain(&mut multicast.high_priority_codebook);
        codebooks.filter(|_| !bounds.type1).for_each(|codebook| *codebook = CodebookType::Dynamic);
        multicast.groups.iter_mut().filter(|_| !bounds.repetitions).for_each(|group| group.aggregation = 1);
    }
    for cell in &mut config.cells {
        if !bounds.cbg {
            (cell.cbg, cell.cbg_high_priority) = (None, None);
        }
        if !bounds.tdd {
            cell.tdd = None;
        }
        if !bounds.two_codewords {
            cell.codewords = 1;
            cell.multicast.iter_mut().for_each(|multicast| multicast.codewords = 1);
        }
        if !bounds.feedback_disabled {
            cell.feedback_disabled.clear();
        }
        if !bounds.repetitions {
            cell.aggregation = 1;
            cell.sps.iter_mut().for_each(|sps| sps.aggregation = sps.aggregation.map(|_| 1));
            tables(cell).flatten().for_each(|row| row.repetitions = None);
        }
    }
}

/// Shortens its lists, the more so the more candidates the build has refused. Small tables and codebooks would
/// otherwise take only the plainest configurations, and those seldom.
pub fn shrink(config: &mut Config, refused: usize) {
    let most = match refused {
        0..8 => return,
        8..16 => 4,
        16..32 => 2,
        _ => 1,
    };
    let high = config.high_priority.iter_mut().map(|high| &mut high.k1);
    for k1 in high.chain(config.multicast.iter_mut().map(|multicast| &mut multicast.k1)).chain([&mut config.k1]) {
        let mut kept = 0..most;
        k1.retain(|&k1| k1 == INAPPLICABLE_K1 || kept.next().is_some());
    }
    // The second group is a G-CS-RNTI.
    config.multicast.iter_mut().for_each(|multicast| multicast.groups.truncate(most + 1));
    config.cells.truncate(2 * most);
    let indexes: Vec<u8> = config.cells.iter().map(|cell| cell.index).collect();
    config.enhanced_one_shot.iter_mut().for_each(|entry| entry.cells.retain(|it| indexes.contains(&it.cell)));
    let shared = config.cells[0].tdra.clone();
    for cell in &mut config.cells {
        if most == 1 {
            // Equal tables share their entries.
            cell.tdra.clone_from(&shared);
            cell.multicast.iter_mut().for_each(|multicast| multicast.tdra.clone_from(&shared));
            (cell.tdra_common, cell.tdra_1_2) = Default::default();
        }
        cell.tdra_multi.truncate(most);
        tables(cell).for_each(|table| table.truncate(most));
        cell.sps.truncate(most);
        if refused >= SMALLEST / 2 {
            cell.sps.iter_mut().for_each(|sps| sps.period_slots = (4 * sps.period_slots).min(640));
        }
    }
}

/// What every build holds.
pub fn plainest(bounds: &Build) -> ValidConfig {
    let (mut config, mut cell) = (Config::default(), Cell::default());
    config.pucch_scs_khz = Scs::ALL.into_iter().find(|&scs| has_spacing(bounds, scs)).unwrap_or_default();
    (cell.scs_khz, cell.harq_processes, cell.tdra) = (config.pucch_scs_khz, 2, vec![Row::new(0, 2, 12)]);
    (config.k1, config.cells) = (vec![1, 2], vec![cell]);
    config.validate().expect("one cell with one row is valid")
}
