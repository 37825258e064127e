//! Type-2 positions with lost DCIs (TS 38.213 9.1.3.1, 9.1.3.2), against a base station that only counts what it sent.

use crate::{check, codebooks, report};
use harqack_types::{Cell, CodeBlock, Config, Dci, Event, Row, TbResult, ValidConfig};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

const CBGS: usize = 4;
const FIRST_SLOT: u64 = 100;
pub const REPORT_SLOT: u64 = 108;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    OneCodeword,
    TwoCodewords,
    Cbg,
}

#[derive(Clone, Copy, Debug)]
struct Sent {
    slot: u64,
    cell: u8,
    lost: bool,
    /// The CRC of each transport block, or of each CBG's one code block.
    acks: [bool; CBGS],
}

/// What a base station sent for one report.
#[derive(Clone, Debug)]
pub struct Schedule {
    cells: Vec<Kind>,
    bundling: bool,
    /// Each in order of slot, then of cell.
    sub_codebooks: [Vec<Sent>; 2],
}

/// Fewer than four DCIs of a sub-codebook are lost in a row, and its last is seen.
pub fn schedule() -> impl Strategy<Value = Schedule> {
    let cells = vec(select(vec![Kind::OneCodeword, Kind::TwoCodewords, Kind::Cbg]), 1..5);
    let place = proptest::option::weighted(0.7, any::<(bool, [bool; CBGS])>());
    (cells, any::<bool>(), vec(vec(place, 4), 1..9)).prop_map(|(cells, bundling, slots)| {
        let mut sub_codebooks: [Vec<Sent>; 2] = Default::default();
        for (slot, places) in (FIRST_SLOT..).zip(slots) {
            for ((cell, &kind), place) in (0..).zip(&cells).zip(places) {
                let sent = place.map(|(lost, acks)| Sent { slot, cell, lost, acks });
                sub_codebooks[usize::from(kind == Kind::Cbg)].extend(sent);
            }
        }
        for dcis in &mut sub_codebooks {
            let (count, mut in_a_row) = (dcis.len(), 0);
            for (at, sent) in dcis.iter_mut().enumerate() {
                sent.lost &= in_a_row < 3 && at + 1 < count;
                in_a_row = if sent.lost { in_a_row + 1 } else { 0 };
            }
        }
        Schedule { bundling: bundling && !cells.contains(&Kind::Cbg), cells, sub_codebooks }
    })
}

impl Schedule {
    pub fn config(&self) -> Config {
        let cell = |(index, &kind)| {
            let mut cell = Cell::default();
            (cell.index, cell.tdra) = (index, vec![Row::new(0, 2, 12)]);
            cell.codewords = 1 + u8::from(kind == Kind::TwoCodewords);
            cell.cbg = (kind == Kind::Cbg).then_some(CBGS as u8);
            cell
        };
        let mut config = Config::default();
        (config.k1, config.spatial_bundling_pucch) = ((1..=8).collect(), self.bundling);
        config.cells = (0..).zip(&self.cells).map(cell).collect();
        config
    }

    /// The DCIs that the UE sees, each with its verdict and a process of its own.
    pub fn dcis(&self) -> Vec<Dci> {
        let mut dcis = Vec::new();
        for all in &self.sub_codebooks {
            for (counter, sent) in all.iter().enumerate().filter(|(_, sent)| !sent.lost) {
                let total = all.iter().filter(|other| other.slot <= sent.slot).count() - 1;
                let mut dci = Dci::default();
                (dci.slot, dci.cell, dci.k1) = (sent.slot, sent.cell, (REPORT_SLOT - sent.slot) as i16);
                (dci.row, dci.harq) = (Some(0), Some((sent.slot - FIRST_SLOT) as u8));
                dci.counter_dai = Some(counter as u8 % 4);
                dci.total_dai = (self.cells.len() > 1).then_some(total as u8 % 4);
                let blocks = sent.acks.map(|ack| if ack { CodeBlock::Passed } else { CodeBlock::Failed });
                dci.results = match self.cells[usize::from(sent.cell)] {
                    Kind::OneCodeword => vec![sent.acks[0].into()],
                    Kind::TwoCodewords => vec![sent.acks[0].into(), sent.acks[1].into()],
                    Kind::Cbg => vec![TbResult::with_code_blocks(!sent.acks.contains(&false), blocks.to_vec())],
                };
                dcis.push(dci);
            }
        }
        dcis.sort_by_key(|dci| dci.slot);
        dcis
    }

    /// The bits of every DCI in the order sent, NACK where it was lost.
    fn expected(&self) -> Vec<bool> {
        let bits = |sent: &Sent| {
            let acks = sent.acks.map(|ack| ack && !sent.lost);
            match (self.cells[usize::from(sent.cell)], self.bundling) {
                (Kind::Cbg, _) => acks.to_vec(),
                (Kind::TwoCodewords, true) => vec![acks[0] && acks[1]],
                (Kind::TwoCodewords, false) => vec![acks[0], acks[1]],
                (Kind::OneCodeword, false) if self.cells.contains(&Kind::TwoCodewords) => vec![acks[0], false],
                (Kind::OneCodeword, _) => vec![acks[0]],
            }
        };
        self.sub_codebooks.iter().flatten().flat_map(bits).collect()
    }

    fn reported(&self) -> Vec<bool> {
        let config: ValidConfig = self.config().validate().unwrap();
        let events = self.dcis().into_iter().map(Event::Dci).chain([Event::Report(report(REPORT_SLOT))]);
        codebooks(&config, &Vec::from_iter(events))[0].bits.iter().by_vals().collect()
    }
}

#[test]
fn every_bit_sits_where_the_base_station_expects_it() {
    check(4000, schedule(), |schedule, tally| {
        prop_assert_eq!(schedule.reported(), schedule.expected());
        let [first, second] = &schedule.sub_codebooks;
        let three_lost = |dcis: &[Sent]| dcis.windows(3).any(|three| three.iter().all(|sent| sent.lost));
        tally.note("three lost in a row", three_lost(first));
        tally.note("three with CBGs lost in a row", three_lost(second));
        tally.note("the first lost", first.first().is_some_and(|sent| sent.lost));
        tally.note("two wraps of the DAI", first.len() > 8);
        tally.note("both sub-codebooks", !first.is_empty() && !second.is_empty());
        tally.note("spatial bundling", schedule.bundling && schedule.cells.contains(&Kind::TwoCodewords));
        Ok(())
    });
}

/// The condition is needed: a counter of two bits cannot show these.
#[test]
fn four_lost_in_a_row_shorten_the_codebook() {
    check(500, schedule(), |mut schedule, tally| {
        let enough = schedule.sub_codebooks[0].len() > 4;
        if enough {
            schedule.sub_codebooks[0][..4].iter_mut().for_each(|sent| sent.lost = true);
            prop_assert!(schedule.reported().len() < schedule.expected().len());
        }
        tally.note("four lost", enough);
        Ok(())
    });
}
