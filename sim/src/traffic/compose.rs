//! What the base station would like to send in a monitoring occasion.

use super::station::Station;
use super::timing::{MILLISECOND, symbol_at};
use harqack_types::{
    Cell, CodebookType, Dci, EnabledTbs, Event, Format, GroupFeedback, INAPPLICABLE_K1, Purpose, Row, SYMBOLS_PER_SLOT,
};

/// The DCIs of one monitoring occasion, with their cells' places. Their K1 and processes are chosen as they are sent.
///
/// A host may put them in codebook order, so their effect must not depend on the order: there is one Type-3 request
/// at most, one SPS activation or release per cell, and no process twice.
#[derive(Default)]
pub struct Occasion {
    dcis: Vec<(usize, Dci)>,
    /// The priority whose DCIs may have the inapplicable K1, and which of them do.
    holding: Option<(u8, Holders)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Holders {
    All,
    Any,
    /// Those of the cells below this index, which a DCI with a K1 then follows.
    Below(u8),
}

/// The entries of a DCI's row.
pub fn entries<'a>(cell: &'a Cell, dci: &Dci) -> &'a [Row] {
    dci.row.and_then(|row| cell.row(dci.format, dci.common, row.into())).unwrap_or_default()
}

/// Orders the DCIs of one cell and occasion (9.1.3.1): those with no PDSCH of their own come first.
pub fn pdsch_start(cell: &Cell, dci: &Dci) -> Option<(u8, u8)> {
    entries(cell, dci).first().filter(|_| dci.purpose == Purpose::Pdsch).map(|row| (row.k0, row.start))
}

impl Station<'_> {
    pub fn monitoring_occasion(&mut self, lead: usize, occasion: &mut Occasion) {
        let held = self.held_since();
        let priority = self.dice.byte(0, self.config.priorities() - 1);
        let may_hold = self.config.k1_of(priority).contains(&INAPPLICABLE_K1)
            && held.is_none_or(|since| self.now < since + 20 * MILLISECOND);
        occasion.holding = (may_hold && self.dice.percent(if held.is_some() { 45 } else { 20 })).then(|| {
            let mut indexes = (0..2).map(|_| self.config.cells[self.dice.count(0, self.carriers.len() - 1)].index);
            let below = Holders::Below(indexes.next().max(indexes.next()).unwrap_or(0));
            (priority, self.dice.pick(&[Holders::All, Holders::All, Holders::Any, below, below]))
        });
        let mixed = occasion.holding.is_some_and(|(_, holders)| holders != Holders::All);
        let load = if mixed { 90 } else { self.style.load };

        for place in 0..self.carriers.len() {
            let scs = self.carriers[place].cell.scs_khz;
            let aligned = self.now.is_multiple_of(scs.slot_start(1));
            if place == lead || aligned && self.dice.percent(load) {
                let second = held.is_none() && self.dice.percent(load / 3);
                for _ in 0..=u8::from(second) {
                    // Held and timed DCIs have no order of arrival in their slot, to break a tie with.
                    let cell = self.carriers[place].cell;
                    let ties = |dci: &Dci| {
                        let last = occasion.dcis.last().filter(|(at, _)| mixed && *at == place);
                        last.is_some_and(|(_, last)| pdsch_start(cell, last) == pdsch_start(cell, dci))
                    };
                    let dci = self.compose(place, occasion).filter(|dci| !ties(dci));
                    occasion.dcis.extend(dci.map(|dci| (place, dci)));
                }
            }
        }
        // Held feedback goes to the slot of the first DCI listed, so that must be the first in codebook order.
        if self.faults || held.is_some() || self.dice.percent(50) {
            occasion.dcis.sort_by_key(|(place, dci)| (dci.cell, pdsch_start(self.carriers[*place].cell, dci)));
        } else {
            self.dice.shuffle(&mut occasion.dcis);
        }
        let listed = self.events.len();
        occasion.dcis.drain(..).for_each(|(place, dci)| _ = self.send(place, dci));

        if self.misbehave(1)
            && let Some(Event::Dci(dci)) = self.events[listed..].last()
            && dci.slot > 0
        {
            let mut early = dci.clone();
            early.slot -= 1;
            self.offer(Event::Dci(early));
        }
    }

    fn compose(&mut self, place: usize, occasion: &Occasion) -> Option<Dci> {
        let cell = self.carriers[place].cell;
        let mut dci = Dci::default();
        dci.cell = cell.index;
        (dci.slot, dci.symbol) = symbol_at(cell.scs_khz, self.now);
        dci.duration = self.dice.maybe(25, |dice| dice.byte(1, 3.min(SYMBOLS_PER_SLOT - dci.symbol)));
        dci.priority = self.dice.byte(0, self.config.priorities() - 1);

        let type3 = self.config.has_type3() && !occasion.dcis.iter().any(|(_, other)| other.requests_type3());
        let sps =
            !cell.sps.is_empty() && !occasion.dcis.iter().any(|(at, other)| *at == place && !other.sps.is_empty());
        let multicast = if sps && self.dice.percent(self.style.sps_control) {
            self.choose_sps_control(place, &mut dci)?
        } else {
            dci.purpose = match self.dice.between(0, 39) {
                _ if cell.fallback_only => Purpose::Pdsch,
                0 | 1 => Purpose::TciUpdate,
                2 if self.config.codebook_of(dci.priority) == CodebookType::Dynamic => Purpose::ScellDormancy,
                3 | 4 if type3 => Purpose::OneShot,
                _ => Purpose::Pdsch,
            };
            let possible = cell.multicast.is_some() && self.config.multicast_codebook_of(dci.priority).is_some();
            dci.purpose == Purpose::Pdsch && possible && self.dice.percent(self.style.multicast)
        };
        if multicast {
            self.choose_group(&mut dci)?;
        } else {
            dci.format = self.unicast_format(cell, &dci);
        }
        let holds = occasion.holding.is_some_and(|(priority, holders)| match holders {
            _ if priority != dci.priority => false,
            Holders::All => true,
            Holders::Any => self.dice.percent(50),
            Holders::Below(index) => cell.index < index,
        });
        if holds {
            let timed = multicast || matches!(dci.purpose, Purpose::SpsActivation | Purpose::OneShot);
            (dci.format, dci.k1) = (!timed).then_some((Format::F1_1, INAPPLICABLE_K1))?;
            self.can_hold(cell, &dci).then_some(())?;
        }
        let has_request_field = !multicast && dci.format != Format::F1_0 && dci.k1 != INAPPLICABLE_K1;
        dci.one_shot = type3 && has_request_field && dci.purpose != Purpose::OneShot && self.dice.percent(8);
        if dci.requests_type3() && self.dice.percent(70) {
            dci.one_shot_index = self.dice.among(0..self.config.enhanced_one_shot.len() as u8);
        }
        if matches!(dci.purpose, Purpose::Pdsch | Purpose::SpsActivation | Purpose::TciUpdate) {
            self.choose_row(cell, &mut dci)?;
        }
        if dci.purpose == Purpose::Pdsch {
            self.choose_transport_blocks(cell, &mut dci);
        }
        Some(dci)
    }

    fn can_hold(&self, cell: &Cell, dci: &Dci) -> bool {
        !cell.fallback_only
            && match self.config.codebook_of(dci.priority) {
                CodebookType::Dynamic => self.config.counter_dai_bits == 2,
                _ => self.config.has_type3() && dci.purpose == Purpose::Pdsch,
            }
    }

    fn unicast_format(&mut self, cell: &Cell, dci: &Dci) -> Format {
        let one_bit =
            self.config.counter_dai_bits == 1 && self.config.codebook_of(dci.priority) == CodebookType::Dynamic;
        match dci.purpose {
            _ if cell.fallback_only => Format::F1_0,
            Purpose::ScellDormancy => self.dice.pick(&[Format::F1_1, Format::F1_3]),
            Purpose::OneShot => self.dice.pick(&[Format::F1_1, Format::F1_2, Format::F1_3]),
            _ if one_bit => Format::F1_2,
            Purpose::Pdsch if self.dice.percent(self.style.fallback) => Format::F1_0,
            Purpose::SpsActivation | Purpose::SpsRelease if self.dice.percent(35) => Format::F1_0,
            _ => self.dice.pick(&[Format::F1_1, Format::F1_1, Format::F1_1, Format::F1_1, Format::F1_2]),
        }
    }

    fn choose_group(&mut self, dci: &mut Dci) -> Option<()> {
        let groups = self.config.multicast.as_ref()?.groups.iter();
        let group = self.dice.among(groups.filter(|group| group.cs || dci.purpose == Purpose::Pdsch))?;
        dci.rnti = Some(group.rnti);
        dci.format = if self.dice.percent(self.style.fallback + 20) { Format::F4_1 } else { Format::F4_2 };
        if dci.format == Format::F4_2 && group.feedback == GroupFeedback::Dci && dci.purpose != Purpose::SpsRelease {
            dci.feedback = self.dice.pick(&[None, Some(true), Some(false)]);
        }
        Some(())
    }

    /// A row that does not start before its DCI.
    fn choose_row(&mut self, cell: &Cell, dci: &mut Dci) -> Option<()> {
        dci.common = dci.format == Format::F1_0 && !cell.tdra_common.is_empty() && self.dice.percent(60);
        let usable = |entries: &[Row]| {
            (entries[0].k0 > 0 || entries[0].start >= dci.symbol)
                && (entries.len() == 1 || dci.purpose == Purpose::Pdsch)
        };
        let rows = (0..).map_while(|row: u8| Some((row, cell.row(dci.format, dci.common, row.into())?)));
        let (row, _) = self.dice.among(rows.filter(|(_, entries)| usable(entries)))?;
        dci.row = Some(row);
        Some(())
    }

    fn choose_transport_blocks(&mut self, cell: &Cell, dci: &mut Dci) {
        let codewords = match (dci.format, &cell.multicast) {
            (Format::F1_1, _) => cell.codewords,
            (Format::F4_2, Some(multicast)) => multicast.codewords,
            _ => 1,
        };
        if codewords == 2 {
            let [first, second, both] = [EnabledTbs::First, EnabledTbs::Second, EnabledTbs::Both].map(Some);
            dci.enabled_tbs = self.dice.pick(&[None, first, second, both, both, both]);
        }
    }
}
