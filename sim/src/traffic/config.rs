//! A random configuration of a PUCCH group.

use super::dice::Dice;
use super::focus::Focus;
use super::{Build, cell, size, trim};
use harqack_types::{
    CodebookType, Config, Group, GroupFeedback, HighPriority, INAPPLICABLE_K1, Multicast, OneShot, OneShotCell,
    PucchSscell, Scs, Spec, ValidConfig,
};

/// Candidates that must have the focus, and then those that need not.
const ATTEMPTS: [usize; 2] = [2_000, 200];

/// Draws until a configuration is valid and the build holds it. A focus that the build rules out is given up.
pub fn draw(dice: &mut Dice, bounds: &Build, focus: Focus) -> ValidConfig {
    let mut refused = 0;
    for attempt in 0..ATTEMPTS[0] + ATTEMPTS[1] {
        let mut config = candidate(dice, bounds);
        trim::to_options(&mut config, bounds);
        trim::shrink(&mut config, refused);
        let focused = attempt < ATTEMPTS[0] && refused < trim::SMALLEST;
        if (!focused || focus(&config))
            && let Ok(config) = config.validate()
        {
            if size::fits(&config, bounds) {
                return config;
            }
            refused += 1;
        }
    }
    trim::plainest(bounds)
}

fn candidate(dice: &mut Dice, bounds: &Build) -> Config {
    let mut config = Config::default();
    config.codebook = codebook(dice);
    config.pucch_scs_khz = {
        let weighted = [0, 0, 1, 1, 1, 2, 3, 3, 4, 5].map(|index| Scs::ALL[index]);
        dice.among(weighted.into_iter().filter(|&scs| trim::has_spacing(bounds, scs))).unwrap_or_default()
    };
    config.k1 = unicast_k1(dice);
    config.subslot_symbols = dice.maybe(12, |dice| dice.pick(&[2, 7]));
    if dice.percent(25) {
        (config.spatial_bundling_pucch, config.spatial_bundling_pusch) =
            dice.pick(&[(true, true), (true, false), (false, true)]);
    }
    config.counter_dai_bits = if dice.percent(10) { 1 } else { 2 };
    config.pdsch_per_slot = dice.pick(&[1, 1, 1, 2, 4, 7]);
    config.spec = if dice.percent(30) { Spec::V17 } else { Spec::V18 };
    config.sps_first_feedback = dice.percent(40);
    if bounds.two_priorities {
        config.high_priority = dice.maybe(25, high_priority);
    }
    if bounds.multicast && dice.percent(30) {
        config.multicast = Some(multicast(dice, &config));
    }
    config.pucch_sscell = dice.maybe(8, pucch_sscell);
    config.cells = cell::draw_all(dice, &config, bounds);
    if bounds.type3 && dice.percent(25) {
        let (plain, enhanced) = dice.pick(&[(true, false), (true, true), (false, true)]);
        config.one_shot = plain.then(|| one_shot(dice));
        let entries = if enhanced { dice.few(3, 8) } else { 0 };
        config.enhanced_one_shot = (0..entries).map(|_| enhanced_one_shot(dice, &config)).collect();
    }
    config
}

fn codebook(dice: &mut Dice) -> CodebookType {
    dice.pick(&[CodebookType::SemiStatic, CodebookType::Dynamic])
}

fn k1(dice: &mut Dice) -> Vec<i16> {
    let count = dice.few(8, 16);
    match dice.between(0, 9) {
        0 => vec![dice.byte(0, 8).into()],
        1 => (0..count).map(|_| dice.byte(0, 140).min(127).into()).collect(),
        2 => (0..count).map(|_| dice.byte(0, 32).into()).collect(),
        3..=5 => (dice.byte(0, 4).into()..).take(count).collect(),
        _ => (0..count).map(|_| dice.byte(0, 10).into()).collect(),
    }
}

fn unicast_k1(dice: &mut Dice) -> Vec<i16> {
    let mut k1 = k1(dice);
    k1.extend(dice.percent(25).then_some(INAPPLICABLE_K1));
    k1
}

fn high_priority(dice: &mut Dice) -> HighPriority {
    let mut high = HighPriority::default();
    (high.codebook, high.k1) = (codebook(dice), unicast_k1(dice));
    high.subslot_symbols = dice.maybe(40, |dice| dice.pick(&[2, 7]));
    high
}

fn multicast(dice: &mut Dice, config: &Config) -> Multicast {
    let mut multicast = Multicast::default();
    multicast.codebook = if dice.percent(40) { config.codebook } else { codebook(dice) };
    multicast.high_priority_codebook = config.high_priority.as_ref().and_then(|_| dice.maybe(60, codebook));
    multicast.k1 = dice.maybe(65, k1).unwrap_or_default();
    (multicast.fdm, multicast.mode1) = dice.pick(&[(false, false), (true, false), (false, true)]);
    let type1 = [Some(multicast.codebook), multicast.high_priority_codebook].contains(&Some(CodebookType::SemiStatic));
    let count = dice.few(4, 24);
    for (place, high_byte) in dice.distinct(count, 255).into_iter().enumerate() {
        let mut group = Group::default();
        group.rnti = u16::from_be_bytes([high_byte, dice.byte(1, 255)]);
        group.cs = place % 3 == 1;
        group.feedback = match dice.between(0, 9) {
            0 => GroupFeedback::Disabled,
            1..=3 if !type1 => GroupFeedback::Dci,
            _ => GroupFeedback::Enabled,
        };
        group.aggregation = dice.pick(&[1, 1, 1, 1, 2, 4, 8]);
        multicast.groups.push(group);
    }
    multicast
}

fn pucch_sscell(dice: &mut Dice) -> PucchSscell {
    let mut sscell = PucchSscell::default();
    sscell.scs_khz = dice.pick(&Scs::ALL);
    sscell.pattern = (0..dice.count(1, 20)).map(|_| dice.pick(&['0', '1'])).collect();
    sscell
}

fn one_shot(dice: &mut Dice) -> OneShot {
    let mut one_shot = OneShot::default();
    (one_shot.ndi, one_shot.cbg) = (dice.percent(50), dice.percent(60));
    one_shot
}

fn enhanced_one_shot(dice: &mut Dice, config: &Config) -> OneShot {
    let mut entry = one_shot(dice);
    for cell in &config.cells {
        if dice.percent(65) {
            let mut part = OneShotCell::default();
            let count = dice.count(1, cell.harq_processes.into());
            (part.cell, part.processes) = (cell.index, dice.maybe(60, |d| d.distinct(count, cell.harq_processes)));
            entry.cells.push(part);
        }
    }
    entry
}
