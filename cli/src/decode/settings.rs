//! Settings that the two sides may hold differently, after a reconfiguration or by a different reading of the clause.

use super::causes::{Case, Cause};
use crate::words::count;
use harqack_model::explain::Part;
use harqack_types::{Cell, Channel, CodebookType, Config, Spec};

/// The most cells that the UE is tried with beyond the configured ones.
const MORE_CELLS: usize = 7;

struct Trials<'a> {
    case: &'a Case<'a>,
    causes: Vec<Cause>,
}

pub fn causes(case: &Case<'_>) -> Vec<Cause> {
    let mut trials = Trials { case, causes: Vec::new() };
    trials.cells();
    trials.widths();
    if case.scheduled.type1.is_some() {
        trials.occasions();
    }
    let (other, name) = match case.config.codebook {
        CodebookType::Dynamic => (CodebookType::SemiStatic, "Type-1"),
        _ => (CodebookType::Dynamic, "Type-2"),
    };
    trials.change("codebook-type", format!("The UE uses {name}."), "9.1", |config| config.codebook = other);
    trials.causes
}

impl Trials<'_> {
    /// Returns whether the change gives the length received.
    fn change(
        &mut self,
        kind: &'static str,
        text: String,
        clause: &'static str,
        change: impl FnOnce(&mut Config),
    ) -> bool {
        let (case, mut config) = (self.case, (**self.case.config).clone());
        change(&mut config);
        let changed = Some(config).filter(|config| config != &**case.config).and_then(|config| config.validate().ok());
        let sent = changed.and_then(|config| case.try_with(config, &[], &case.scheduled.report));
        self.causes.extend(sent.as_ref().map(|sent| case.cause(kind, text, clause, sent)));
        sent.is_some()
    }

    /// Tries a change on each cell, and if that explains nothing, on all. `text` gets "cell 3" or "every cell".
    fn change_cell(&mut self, kind: &'static str, text: impl Fn(&str) -> String, change: impl Fn(&mut Cell)) {
        let (clause, mut found) = (self.clause(), false);
        for (place, cell) in self.case.config.cells.iter().enumerate() {
            found |= self
                .change(kind, text(&format!("cell {}", cell.index)), clause, |config| change(&mut config.cells[place]));
        }
        if !found {
            self.change(kind, text("every cell"), clause, |config| config.cells.iter_mut().for_each(change));
        }
    }

    fn clause(&self) -> &'static str {
        match (&self.case.scheduled.type1, self.case.scheduled.bits.first()) {
            (None, Some(bit)) if bit.part == Part::Type3 => "9.1.4",
            (None, _) => "9.1.3.1",
            (Some(_), _) => "9.1.2.1",
        }
    }

    fn cells(&mut self) {
        let (cells, clause) = (&self.case.config.cells, self.clause());
        for index in cells[1..].iter().map(|cell| cell.index) {
            let text = format!("The UE does not have cell {index}.");
            self.change("cells", text, clause, |config| config.cells.retain(|cell| cell.index != index));
        }
        if cells.len() > 2 {
            self.change("cells", "The UE has no secondary cell.".into(), clause, |config| config.cells.truncate(1));
        }
        let last = cells.iter().max_by_key(|cell| cell.index).unwrap_or(&cells[0]);
        for more in 1..=MORE_CELLS {
            let copy = |index: u8| {
                let mut cell = last.clone();
                (cell.index, cell.sps) = (index, Vec::new());
                cell
            };
            let text = format!(
                "The UE has {} like cell {}. A deactivated cell counts, and so does one until its release is applied.",
                count(more, "more cell"),
                last.index
            );
            self.change("cells", text, clause, |config| config.cells.extend((last.index + 1..).take(more).map(copy)));
        }
    }

    fn widths(&mut self) {
        let (config, clause) = (self.case.config, self.clause());
        let bundled = match self.case.scheduled.report.channel {
            Channel::Pucch => config.spatial_bundling_pucch,
            Channel::Pusch => config.spatial_bundling_pusch,
        };
        let text = format!("The UE has spatial bundling {}.", if bundled { "off" } else { "on" });
        self.change("width", text, clause, |c| {
            (c.spatial_bundling_pucch, c.spatial_bundling_pusch) = (!bundled, !bundled)
        });
        for codewords in [1, 2] {
            let text = |cells: &str| format!("The UE has {} on {cells}.", count(codewords, "codeword"));
            self.change_cell("width", text, |cell| cell.codewords = codewords);
        }
        let text = |cells: &str| format!("The UE has no CBGs on {cells}.");
        self.change_cell("width", text, |cell| (cell.cbg, cell.cbg_high_priority) = (None, None));
    }

    fn occasions(&mut self) {
        let (config, clause) = (self.case.config, self.clause());
        let text = |cells: &str| format!("The UE has no TDD pattern on {cells}, so it prunes no row there.");
        self.change_cell("tdd", text, |cell| cell.tdd = None);
        let text = |cells: &str| format!("The UE prunes each slot that has an uplink symbol, on {cells}.");
        self.change_cell("tdd", text, |cell| {
            let patterns = cell.tdd.iter_mut().flat_map(|tdd| [Some(&mut tdd.pattern1), tdd.pattern2.as_mut()]);
            for pattern in patterns.flatten().filter(|pattern| pattern.ul_symbols > 0) {
                (pattern.ul_slots, pattern.ul_symbols, pattern.dl_symbols) = (pattern.ul_slots + 1, 0, 0);
            }
        });
        let (capability, text) = match config.pdsch_per_slot {
            1 => (2, "The UE can receive more than one PDSCH in a slot: see pdsch_per_slot."),
            _ => (1, "The UE can receive only one PDSCH in a slot: see pdsch_per_slot."),
        };
        self.change("capability", text.into(), clause, |config| config.pdsch_per_slot = capability);
        let text = |cells: &str| format!("The UE leaves the common table out of the rows of {cells}.");
        self.change_cell("rows", text, |cell| cell.tdra_common.clear());
        let text = "The UE adds the K1 values 1 to 8 of DCI 1_0 to the configured ones.";
        self.change("k1", text.into(), clause, |config| config.k1.extend(1..=8));
        let (spec, release) = if config.spec == Spec::V17 { (Spec::V18, 18) } else { (Spec::V17, 17) };
        self.change("spec", format!("The UE follows Release {release}: see spec."), "9.1.2.2", |c| c.spec = spec);
    }
}
