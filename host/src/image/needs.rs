//! The options and plain sizes that a configuration needs of a build.

use crate::error::{Unsupported, within};
use harqack_regs::Build;
use harqack_types::{Cell, CodebookType, Config, INAPPLICABLE_K1, Row};

/// An option's name, whether a configuration needs it, and its place in a build.
type Need = (&'static str, bool, fn(&mut Build) -> &mut bool);

pub fn options(config: &Config) -> [Need; 11] {
    let cell = |has: fn(&Cell) -> bool| config.cells.iter().any(has);
    let priority = |has: &dyn Fn(u8) -> bool| (0..config.priorities()).any(has);
    let type1 =
        |p| [Some(config.codebook_of(p)), config.multicast_codebook_of(p)].contains(&Some(CodebookType::SemiStatic));
    let mut groups = config.multicast.iter().flat_map(|multicast| &multicast.groups);
    [
        ("multicast", config.multicast.is_some(), |build| &mut build.multicast),
        ("second priority", config.high_priority.is_some(), |build| &mut build.two_priorities),
        ("Type-3", config.has_type3(), |build| &mut build.type3),
        ("Type-1", priority(&type1), |build| &mut build.type1),
        ("CBG", cell(|cell| cell.cbg.or(cell.cbg_high_priority).is_some()), |build| &mut build.cbg),
        ("sub-slot", priority(&|p| config.subslot_symbols_of(p).is_some()), |build| &mut build.subslots),
        ("inapplicable K1", priority(&|p| config.k1_of(p).contains(&INAPPLICABLE_K1)), |build| {
            &mut build.inapplicable_k1
        }),
        ("TDD", cell(|cell| cell.tdd.is_some()), |build| &mut build.tdd),
        ("second codeword", cell(has_two_codewords), |build| &mut build.two_codewords),
        ("disabled feedback", cell(|cell| !cell.feedback_disabled.is_empty()), |build| &mut build.feedback_disabled),
        ("repetition", cell(repeats) || groups.any(|group| group.aggregation > 1), |build| &mut build.repetitions),
    ]
}

fn has_two_codewords(cell: &Cell) -> bool {
    cell.codewords == 2 || cell.multicast.as_ref().is_some_and(|multicast| multicast.codewords == 2)
}

fn repeats(cell: &Cell) -> bool {
    cell.aggregation > 1
        || cell.sps.iter().any(|sps| sps.aggregation > Some(1))
        || rows(cell).any(|row| row.repetitions.is_some())
}

/// Every PDSCH of a cell's time domain tables.
pub fn rows(cell: &Cell) -> impl Iterator<Item = &Row> {
    let unicast = [&cell.tdra, &cell.tdra_common, &cell.tdra_1_2].into_iter().chain(&cell.tdra_multi);
    unicast.chain(cell.multicast.as_ref().map(|multicast| &multicast.tdra)).flatten()
}

/// In kHz. That of a PUCCH-sSCell, or of a TDD pattern's reference, never reaches the core.
pub fn spacings(config: &Config) -> impl Iterator<Item = usize> {
    config.cells.iter().map(|cell| cell.scs_khz).chain([config.pucch_scs_khz]).map(|scs| scs.khz() as usize)
}

pub fn check(config: &Config, build: &Build) -> Result<(), Unsupported> {
    if let Some((option, ..)) =
        options(config).into_iter().find(|&(_, needed, built)| needed && !*built(&mut { *build }))
    {
        return Err(Unsupported::Option(option));
    }
    let (min_khz, max_khz) = (build.min_scs_khz, build.max_scs_khz);
    if let Some(khz) = spacings(config).find(|khz| !(min_khz..=max_khz).contains(khz)) {
        return Err(Unsupported::Spacing { khz, min_khz, max_khz });
    }
    within("cells", config.cells.len(), build.cells)?;
    config.cells.iter().try_for_each(|cell| {
        within("HARQ processes per cell", cell.harq_processes.into(), build.processes)?;
        within("SPS configurations per cell", cell.sps.len(), build.sps)?;
        within("PDSCHs per DCI", cell.max_pdschs(), build.pdschs)
    })
}
