//! The length of a Type-1 codebook (TS 38.213 9.1.2).

use crate::{check, codebooks, report};
use harqack_model::Ue;
use harqack_types::{Cell, Channel, CodebookType, Config, Dci, Event, Format, Row, Scs, Tdd, ValidConfig};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};

fn cell() -> impl Strategy<Value = Cell> {
    let row = (0..3u8, 0..13u8, 2..15u8).prop_map(|(k0, start, length)| Row::new(k0, start, length.min(14 - start)));
    let tdd = (1..3u16, 0..14u8).prop_map(|(ul_slots, ul_symbols)| {
        let mut tdd = Tdd::default();
        let pattern = &mut tdd.pattern1;
        (pattern.period_ms, pattern.dl_slots, pattern.ul_slots, pattern.ul_symbols) = (5.0, 2, ul_slots, ul_symbols);
        tdd
    });
    let cbg = select(vec![None, None, Some(2), Some(4)]);
    (0..3usize, 1..3u8, cbg, vec(row, 1..5), proptest::option::of(tdd)).prop_map(|(mu, codewords, cbg, tdra, tdd)| {
        let mut cell = Cell::default();
        (cell.scs_khz, cell.codewords, cell.cbg, cell.tdra, cell.tdd) = (Scs::ALL[mu], codewords, cbg, tdra, tdd);
        cell
    })
}

fn config() -> impl Strategy<Value = ValidConfig> {
    let parts = (vec(cell(), 1..4), 0..3usize, btree_set(1..9i16, 1..7), select(vec![1, 2, 7]), any::<bool>());
    parts.prop_map(|(mut cells, mu, k1, pdsch_per_slot, bundling)| {
        (0..).zip(&mut cells).for_each(|(index, cell)| cell.index = index);
        let (mut config, bundling) = (Config::default(), bundling && cells.iter().all(|cell| cell.cbg.is_none()));
        (config.codebook, config.pucch_scs_khz, config.k1) =
            (CodebookType::SemiStatic, Scs::ALL[mu], Vec::from_iter(k1));
        (config.spatial_bundling_pucch, config.spatial_bundling_pusch) = (bundling, bundling);
        (config.pdsch_per_slot, config.cells) = (pdsch_per_slot, cells);
        config.validate().unwrap()
    })
}

/// A choice of cell, K1, row and downlink slot; whether it is DCI 1_0; and the verdict, if there is one.
type Choice = ([Index; 4], bool, Option<bool>);

/// The DCI, if its feedback can be in `slot`.
fn aim(config: &Config, slot: u64, &([cell, k1, row, within], fallback, ack): &Choice) -> Option<Dci> {
    let (cell, k1, uplink) = (cell.get(&config.cells), *k1.get(&config.k1), config.pucch_scs_khz);
    let (n_u, row) = (slot - k1 as u64, row.index(cell.tdra.len()));
    let n_d = cell.scs_khz.slot_at(uplink.slot_start(n_u) + within.index(uplink.slot_start(1) as usize) as u64);
    let mut dci = Dci::default();
    (dci.slot, dci.cell, dci.k1) = (n_d - u64::from(cell.tdra[row].k0), cell.index, k1);
    (dci.row, dci.harq) = (Some(row as u8), Some(0));
    if fallback {
        (dci.format, dci.counter_dai) = (Format::F1_0, Some(0));
    }
    dci.results.extend(ack.filter(|_| fallback || cell.cbg.is_none()).map(Into::into));
    (uplink.slot_at(cell.scs_khz.slot_start(n_d + 1) - 1) == n_u).then_some(dci)
}

#[test]
fn its_length_depends_on_the_configuration_and_slot_alone() {
    let cases = (config(), 100..30_000u64, vec(any::<Choice>(), 1..8), any::<bool>());
    check(4000, cases, |(config, slot, choices, on_pusch), tally| {
        // An uplink DAI of 1 asks for the whole codebook, even of a UE that has seen nothing (9.1.2.2).
        let mut whole = report(slot);
        (whole.channel, whole.ul_dai) = (Channel::Pusch, vec![1]);
        let length = codebooks(&config, &[Event::Report(whole)])[0].bits.len();

        let mut dcis: Vec<_> = choices.iter().filter_map(|choice| aim(&config, slot, choice)).collect();
        dcis.sort_by_key(|dci| config.cells[usize::from(dci.cell)].scs_khz.slot_start(dci.slot));
        // The UE drops those that overlap uplink or share an occasion.
        let mut ue = Ue::new(config.clone());
        dcis.retain(|dci| ue.apply(&Event::Dci(dci.clone())).unwrap().faults.is_empty());
        let mut asked = report(slot);
        asked.channel = if on_pusch { Channel::Pusch } else { Channel::Pucch };
        let got = ue.apply(&Event::Report(asked)).unwrap().codebook.unwrap().bits.len();

        let lone_1_0 = matches!(&dcis[..], [dci] if dci.format == Format::F1_0);
        let fallback = lone_1_0 && dcis[0].cell == 0;
        prop_assert_eq!(got, if fallback { 1 } else { length * usize::from(!dcis.is_empty()) });
        tally.note("fallback from a longer codebook", fallback && length > 1);
        tally.note("a lone DCI 1_0 on a secondary cell", lone_1_0 && !fallback);
        tally.note("several DCIs", dcis.len() > 1);
        tally.note("several DCIs with TDD", dcis.len() > 1 && config.cells.iter().any(|cell| cell.tdd.is_some()));
        tally.note("over 32 bits", got > 32);
        Ok(())
    });
}
