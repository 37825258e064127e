//! The Type-1 codebook (9.1.2, 9.1.2.1, 9.1.2.2).

mod occasions;
mod sets;

use crate::feedback::{Cast, Due, Feedback};
use crate::notes::{Note, Notes, Part};
use crate::sps::Reception;
use crate::tbg;
use crate::tdd::UplinkSymbols;
use crate::timing::UplinkSlots;
use crate::writer::{Field, Writer};
use harqack_types::{Channel, Config, Purpose, Row, Spec};
pub use occasions::{Dropped, Occasion, Search};
pub use sets::Candidate;
use sets::CellSet;

/// What the Type-1 codebook of one priority takes from the configuration.
#[derive(Clone, Debug)]
pub struct Type1 {
    pub cast: Cast,
    uplink: UplinkSlots,
    sets: Vec<CellSet>,
}

impl Type1 {
    pub fn new(config: &Config, priority: u8, cast: Cast) -> Self {
        Self { cast, uplink: UplinkSlots::new(config, priority), sets: sets::sets(config, priority, cast) }
    }

    /// The runs of the pseudo-code for uplink slot `n_u`, in the order of their bits.
    pub fn searches<'a>(
        &'a self,
        config: &'a Config,
        uplink_symbols: &'a [UplinkSymbols],
        n_u: i64,
    ) -> impl Iterator<Item = Search<'a>> {
        self.sets.iter().map(move |set| Search {
            set,
            cell: &config.cells[set.cell],
            uplink_symbols: &uplink_symbols[set.cell],
            uplink: self.uplink,
            one_per_slot: config.pdsch_per_slot == 1,
            n_u,
        })
    }

    /// Appends the occasions that they find.
    pub fn occasions(&self, config: &Config, uplink_symbols: &[UplinkSymbols], n_u: i64, out: &mut Vec<Occasion>) {
        for (set, search) in self.searches(config, uplink_symbols, n_u).enumerate() {
            search.each_slot(|_, n_d| {
                let Some(slot) = n_d else { return };
                search.occasions_in(slot, |slivs| out.push(Occasion { set, slot, slivs }));
            });
        }
    }

    /// The occasion of a row that ends in `slot`. With no row known, only a slot's one occasion for all rows will do.
    pub fn position(
        &self,
        occasions: &[Occasion],
        cell: usize,
        multicast: bool,
        slot: i64,
        row: Option<&Row>,
    ) -> Option<u32> {
        // No table has a row of one symbol.
        let row = row.unwrap_or(&const { Row::new(0, 0, 1) });
        let fits = |occasion: &Occasion| {
            let set = &self.sets[occasion.set];
            occasion.slot == slot && set.cell == cell && set.cast.covers(multicast) && occasion.slivs.contains(row)
        };
        occasions.iter().position(fits).map(|position| position as u32)
    }

    /// Appends the codebook. Returns whether unicast, and multicast, feedback was sent.
    pub fn write(&self, due: &Due<'_>, occasions: &[Occasion], out: &mut Writer<impl Notes>) -> [bool; 2] {
        let ul_dai = |set: &CellSet| match set.multicast_dai {
            true => due.report.ul_dai_multicast,
            false => due.report.ul_dai.first().copied(),
        };
        let requested = self.sets.iter().any(|set| ul_dai(set) == Some(1));
        if !requested && self.write_fallback(due, out) {
            return [true; 2];
        }
        let anything = due.dcis_of(self.cast).next().is_some() || due.sps_of(self.cast).next().is_some();
        let sent = |set: &CellSet| ul_dai(set).map_or(anything, |dai| dai == 1);
        hit!(Type1UplinkDai1 if requested);
        hit!(Type1UplinkDai0 if anything && !self.sets.iter().all(sent));
        hit!(Type1PuschWithoutDai
            if due.report.channel == Channel::Pusch && self.sets.iter().all(|set| ul_dai(set).is_none()));
        hit!(Type1MulticastUnion if self.sets.iter().all(|set| set.cast == Cast::Both));
        hit!(Type1MulticastMode1
            if self.sets[0].cast == Cast::Both && self.sets.iter().any(|set| set.cast != Cast::Both));
        hit!(Type1MulticastFdm if self.cast == Cast::Both && self.sets[0].cast == Cast::Unicast);
        let in_part = |occasion: &&Occasion, set: &CellSet| self.sets[occasion.set].multicast_dai == set.multicast_dai;
        out.note(Note::Part(Part::Type1, None));
        for (position, occasion) in (0..).zip(occasions) {
            let set = &self.sets[occasion.set];
            if sent(set) {
                let alone =
                    due.config.cells.len() == 1 && occasions.iter().filter(|o| in_part(o, set)).nth(1).is_none();
                self.write_occasion(due, set, position, alone, out);
            }
        }
        [false, true].map(|multicast| self.sets.iter().any(|set| set.cast.covers(multicast) && sent(set)))
    }

    /// SPS receptions alone, or one fallback DCI alone, are sent without the other occasions.
    fn write_fallback(&self, due: &Due<'_>, out: &mut Writer<impl Notes>) -> bool {
        let mut dcis = due.dcis_of(self.cast);
        let Some(dci) = dcis.next() else {
            hit!(Type1SpsOnly if due.sps_of(self.cast).next().is_some());
            hit!(Type1Nothing if due.sps_of(self.cast).next().is_none());
            out.note(Note::Part(Part::SpsOnly, None));
            for reception in due.sps_of(self.cast) {
                out.note(Note::Sps(*reception));
                out.push(Field::bit(sps_ack(due, reception)), 1);
            }
            return true;
        };
        let alone = dcis.next().is_none() && due.sps_of(self.cast).all(|reception| reception.position == dci.position);
        let primary = dci.cell == due.config.cells[0].index;
        let first_fallback = dci.format.is_fallback() && dci.counter_dai == Some(0);
        let v17_pusch = due.config.spec == Spec::V17 && due.report.channel == Channel::Pusch;
        let eligible = match dci.purpose {
            Purpose::SpsRelease => first_fallback || v17_pusch,
            Purpose::TciUpdate => primary && v17_pusch,
            _ => first_fallback && primary,
        };
        if alone && eligible {
            hit!(Type1FallbackPdsch if dci.purpose == Purpose::Pdsch);
            hit!(Type1FallbackRelease if dci.purpose == Purpose::SpsRelease);
            hit!(Type1FallbackMulticast if dci.format.is_multicast());
            hit!(Type1FallbackV17 if !first_fallback);
            out.note(Note::Part(Part::Fallback, None));
            out.note(Note::Dci(*dci));
            out.push(Field::bit(dci.acks[0] != 0 && !after_grant(due, dci.occasion)), 1);
        }
        alone && eligible
    }

    /// `alone`: it is the only occasion of the only cell.
    fn write_occasion(&self, due: &Due<'_>, set: &CellSet, position: u32, alone: bool, out: &mut Writer<impl Notes>) {
        let bundling = due.spatial_bundling();
        let dci = due.dcis_of(self.cast).find(|dci| dci.position == position);
        let sps = due.sps_of(self.cast).find(|reception| reception.position == position);
        hit!(Type1DciOverSps if dci.is_some() && sps.is_some());
        hit!(Type1AfterGrant if dci.is_some_and(|dci| after_grant(due, dci.occasion)));
        out.note(Note::Occasion(position, set.cbg));
        dci.copied().map(Note::Dci).or(sps.copied().map(Note::Sps)).into_iter().for_each(|note| out.note(note));
        let mut field = match (dci, sps) {
            (Some(dci), _) if after_grant(due, dci.occasion) => Field::bit(false),
            (Some(dci), _) => dci_field(dci, bundling),
            (None, Some(reception)) => Field::bit(sps_ack(due, reception)),
            (None, None) => return out.pad_to(out.len() + set.width(bundling)),
        };
        if let Some(n_max) = set.cbg.filter(|_| dci.is_none_or(|dci| dci.cbg.is_none())) {
            if alone && dci.is_none_or(|dci| dci.tbs == 1) {
                hit!(Type1CbgOneBit);
                return out.push(field, 1);
            }
            hit!(Type1CbgRepeat);
            let all = (1 << n_max) - 1;
            field.bits = ((field.bits & 1) * all) | (((field.bits >> 1) * all) << n_max);
        }
        out.push(field, set.width(bundling));
    }
}

fn dci_field(dci: &Feedback, spatial_bundling: bool) -> Field {
    match dci.cbg {
        Some(n_max) => dci.cbg_field(n_max),
        None if dci.pdschs == 1 => dci.tb_field(spatial_bundling),
        // Time bundling. Only the PDSCH of the last SLIV counts as received.
        None => {
            hit!(Type1TimeBundling);
            let field = tbg::field(dci, 1, spatial_bundling);
            Field { received: field.received * u16::from(dci.received >> (dci.pdschs - 1)), ..field }
        }
    }
}

/// Whether a monitoring occasion starts after that of the uplink grant (9.1.2.2).
pub fn after_grant(due: &Due<'_>, occasion: u64) -> bool {
    due.report.grant.is_some_and(|grant| occasion > due.config.cells[0].scs_khz.symbol_start(grant.slot, grant.symbol))
}

/// Release 18 also turns to NACK what a DCI after the grant activates.
fn sps_ack(due: &Due<'_>, reception: &Reception) -> bool {
    hit!(Type1SpsAfterGrant if after_grant(due, reception.occasion));
    reception.verdict == Some(true) && !(due.config.spec == Spec::V18 && after_grant(due, reception.occasion))
}
