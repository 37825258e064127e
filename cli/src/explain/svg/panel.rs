//! One report: a lane of slots for each cell, and below the lanes a line for each bit, with arrows from its PDSCHs.

use super::axis::Axis;
use super::canvas::Canvas;
use super::{LARGEST, MARGIN, paint};
use crate::scenario::Header;
use crate::words::{scs, sfn_slot};
use harqack_model::explain::{Bit, Direction, Explanation, Occasion, Part, Pdsch, Reason, directions};
use harqack_types::{Cell, Channel, Config, SYMBOLS_PER_SLOT, Scs};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// The box of a bit's value, and the start of the lanes.
const VALUE: Range<f64> = 66.0..84.0;
const LANES: f64 = 104.0;
const LINE_HEIGHT: f64 = 18.0;
/// A lane has its slot numbers above it.
const NUMBERS_HEIGHT: f64 = 16.0;
const LANE_HEIGHT: f64 = 24.0;
const MOST_LINES: usize = 1024;
const GREY: &str = "#64748b";

/// A bit, or the place of one in a Type-1 codebook that is not sent.
struct Line<'a> {
    index: usize,
    bit: Option<&'a Bit>,
    cell: Option<u8>,
    /// What its arrows start from.
    sources: Vec<Range<f64>>,
    text: String,
}

struct Panel<'a> {
    config: &'a Config,
    explanation: &'a Explanation,
    axis: Axis,
    /// The place of each Type-1 occasion.
    occasions: Vec<Range<f64>>,
}

/// Draws from `y` down, and returns where it ends; or draws nothing, if the picture would be too large.
pub fn draw(canvas: &mut Canvas, y: f64, header: &Header, explanation: &Explanation) -> Option<f64> {
    let config = &*header.config;
    let slots = slots(explanation);
    let cells: BTreeSet<u8> = slots.iter().map(|(cell, _)| *cell).collect();
    let uplink = (config.pucch_scs_khz, explanation.report.slot as i64);
    let numerologies: Vec<_> = cells.iter().map(|&cell| scs(config, cell)).chain([uplink.0]).collect();
    let slots = slots.iter().map(|&(cell, slot)| (scs(config, cell), slot)).chain([uplink]);
    let mut panel = Panel { config, explanation, axis: Axis::new(LANES, &numerologies, slots), occasions: Vec::new() };
    panel.occasions = panel.occasions().map(|(cell, slot, occasion)| panel.occasion(cell, slot, occasion)).collect();

    let mut lines = panel.lines();
    if let Some(last) = lines.get_mut(MOST_LINES) {
        (last.text, last.sources) = ("and more: the table has every bit".into(), Vec::new());
        lines.truncate(MOST_LINES + 1);
    }
    let height = lines.len() as f64 * LINE_HEIGHT + (cells.len() + 2) as f64 * (NUMBERS_HEIGHT + LANE_HEIGHT);
    if panel.axis.x.end.max(y + height) > LARGEST {
        return None;
    }

    canvas.text(MARGIN, y + 12.0, r#"font-weight="bold""#, &header.name);
    canvas.text(MARGIN, y + 28.0, "", &crate::explain::headline(config, explanation));
    let mut y = panel.uplink_lane(canvas, y + 36.0);
    // Where the bits go cell by cell, each lane has its own below it, and no arrow crosses another lane.
    let runs: Vec<_> = lines.chunk_by(|a, b| a.cell == b.cell).collect();
    if runs.iter().map(|run| run[0].cell).eq(cells.iter().copied().map(Some)) {
        for (run, cell) in runs.into_iter().zip(cells) {
            y = panel.band(canvas, y, &BTreeSet::from([cell]), run);
        }
        return Some(y);
    }
    Some(panel.band(canvas, y, &cells, &lines))
}

/// Each cell's slots that have something to draw.
fn slots(explanation: &Explanation) -> Vec<(u8, i64)> {
    let dcis = explanation.dcis.iter().map(|detected| (detected.dci.cell, detected.dci.slot as i64));
    let pdschs = explanation.pdschs.iter().flat_map(|pdsch| pdsch.slots.clone().map(|slot| (pdsch.cell, slot)));
    let candidates = explanation.type1.iter().flat_map(|layout| &layout.slots);
    dcis.chain(pdschs).chain(candidates.filter_map(|slot| Some((slot.cell, slot.slot?)))).collect()
}

impl<'a> Panel<'a> {
    fn occasions(&self) -> impl Iterator<Item = (u8, i64, &'a Occasion)> + use<'a> {
        let slots = self.explanation.type1.iter().flat_map(|layout| &layout.slots);
        slots.flat_map(|slot| slot.occasions.iter().filter_map(|occasion| Some((slot.cell, slot.slot?, occasion))))
    }

    /// An occasion spans its rows.
    fn occasion(&self, cell: u8, slot: i64, occasion: &Occasion) -> Range<f64> {
        let start = occasion.rows.iter().map(|row| row.row.start).min().unwrap_or(0);
        let end = occasion.rows.iter().map(|row| row.row.last_symbol() + 1).max().unwrap_or(SYMBOLS_PER_SLOT);
        self.axis.symbols(scs(self.config, cell), slot, start..end)
    }

    fn pdsch(&self, pdsch: &Pdsch, slot: i64) -> Range<f64> {
        let symbols = pdsch.row.map_or(0..SYMBOLS_PER_SLOT, |row| row.start..row.last_symbol() + 1);
        self.axis.symbols(scs(self.config, pdsch.cell), slot, symbols)
    }

    fn dci(&self, index: usize) -> Range<f64> {
        let dci = &self.explanation.dcis[index].dci;
        self.axis.symbols(scs(self.config, dci.cell), dci.slot as i64, dci.symbol..dci.last_symbol() + 1)
    }

    fn lines(&self) -> Vec<Line<'a>> {
        let explanation = self.explanation;
        if explanation.bits.is_empty() {
            let lines = |(cell, slot, occasion): (u8, i64, &'a Occasion)| {
                let (text, place) = (format!("cell {cell}, slot {slot}"), &self.occasions[occasion.number as usize]);
                let line = move |index| Line {
                    index,
                    bit: None,
                    cell: Some(cell),
                    sources: vec![place.clone()],
                    text: text.clone(),
                };
                occasion.bits.clone().map(line)
            };
            return self.occasions().flat_map(lines).collect();
        }
        let line = |(index, bit): (usize, &'a Bit)| {
            let pdschs = if bit.pdschs.is_empty() { &bit.left_out } else { &bit.pdschs };
            let pdschs = pdschs.iter().map(|&pdsch| &explanation.pdschs[pdsch]);
            let sources = match (bit.reason, bit.dci, bit.position) {
                (Reason::NoPdsch, _, Some(occasion)) => vec![self.occasions[occasion as usize].clone()],
                (Reason::DciDetected, Some(dci), _) => vec![self.dci(dci)],
                _ => pdschs.map(|pdsch| self.pdsch(pdsch, *pdsch.slots.end())).collect(),
            };
            let (content, why) = (explanation.content(bit), explanation.why(bit));
            let mut text = if content.is_empty() { why } else { format!("{content}: {why}") };
            if let Part::Multicast(rnti) = bit.part {
                text = format!("RNTI {rnti}, {text}");
            }
            Line { index, bit: Some(bit), cell: bit.cell, sources, text }
        };
        explanation.bits.iter().enumerate().map(line).collect()
    }

    /// The feedback slot, in the PUCCH's numerology.
    fn uplink_lane(&self, canvas: &mut Canvas, y: f64) -> f64 {
        let (report, scs) = (&self.explanation.report, self.config.pucch_scs_khz);
        let length = self.config.subslot_symbols_of(report.priority).unwrap_or(SYMBOLS_PER_SLOT);
        let x = self.axis.symbols(scs, report.slot as i64, report.subslot * length..(report.subslot + 1) * length);
        let top = y + NUMBERS_HEIGHT;
        canvas.rect(&x, top, LANE_HEIGHT, paint::FEEDBACK);
        canvas.label(&x, top + 15.5, "#fff", if report.channel == Channel::Pucch { "PUCCH" } else { "PUSCH" });
        self.frames(canvas, top, scs, "feedback");
        top + LANE_HEIGHT
    }

    /// A lane's name, and the outline and number of each slot.
    fn frames(&self, canvas: &mut Canvas, top: f64, scs: Scs, name: &str) {
        canvas.text(MARGIN, top + 16.0, r#"font-weight="bold""#, name);
        for slot in self.axis.slots(scs) {
            let x = self.axis.slot(scs, slot);
            canvas.rect(&x, top, LANE_HEIGHT, r##"fill="none" stroke="#94a3b8""##);
            let (sfn_slot, number) = (sfn_slot(scs, slot), top - 3.0);
            let _ = canvas.label(&x, number, GREY, &format!("{slot} ({sfn_slot})"))
                || canvas.label(&x, number, GREY, &sfn_slot);
        }
    }

    /// Some lanes, and then some lines.
    fn band(&self, canvas: &mut Canvas, mut y: f64, cells: &BTreeSet<u8>, lines: &[Line<'_>]) -> f64 {
        let mut lanes = BTreeMap::new();
        for (place, cell) in cells.iter().filter_map(|&cell| self.config.cell(cell)).enumerate() {
            self.lane(canvas, y + NUMBERS_HEIGHT, cell);
            y += NUMBERS_HEIGHT + LANE_HEIGHT;
            // Arrows of different lanes start at different places along their PDSCHs.
            lanes.insert(cell.index, (y - 3.0, (place + 1) as f64 / (cells.len() + 1) as f64));
        }
        y += 4.0;
        for line in lines {
            let (middle, ack) = (y + LINE_HEIGHT / 2.0, line.bit.map(|bit| bit.value));
            let (paint, colour, digit) = match ack {
                Some(ndi) if line.bit.is_some_and(|bit| bit.reason == Reason::Ndi) => {
                    (paint::NEITHER, GREY, if ndi { "1" } else { "0" })
                }
                Some(true) => (paint::ACK, "#15803d", "1"),
                Some(false) => (paint::NACK, "#dc2626", "0"),
                None => (paint::OCCASION, GREY, ""),
            };
            canvas.text(MARGIN, middle + 4.0, &format!(r#"fill="{GREY}""#), &format!("bit {}", line.index));
            canvas.rect(&VALUE, y + 1.0, LINE_HEIGHT - 2.0, paint);
            canvas.label(&VALUE, middle + 3.5, "#fff", digit);
            let cell = line.cell.filter(|_| cells.len() > 1 && line.bit.is_some());
            let cell = cell.map_or(String::new(), |cell| format!("cell {cell}, "));
            canvas.text(self.axis.x.end + 12.0, middle + 4.0, "", &(cell + &line.text));
            let empty = line.bit.is_none_or(|bit| bit.pdschs.is_empty() && bit.reason != Reason::DciDetected);
            for (x, &(top, along)) in line.sources.iter().filter_map(|x| Some((x, lanes.get(&line.cell?)?))) {
                let from = (x.start + (x.end - x.start) * along, top);
                canvas.arrow(from, (VALUE.end + 1.0, middle), if empty { GREY } else { colour }, empty);
            }
            y += LINE_HEIGHT;
        }
        y
    }

    fn lane(&self, canvas: &mut Canvas, top: f64, cell: &Cell) {
        self.pattern(canvas, top, cell);
        self.frames(canvas, top, cell.scs_khz, &format!("cell {}", cell.index));
        let (inner, height, baseline) = (top + 3.0, LANE_HEIGHT - 6.0, top + 15.5);
        let candidates = self.explanation.type1.iter().flat_map(|layout| &layout.slots);
        let kept: BTreeSet<_> = self.occasions().filter(|o| o.0 == cell.index).map(|(_, slot, _)| slot).collect();
        let slots: BTreeSet<_> =
            candidates.filter(|slot| slot.cell == cell.index).filter_map(|slot| slot.slot).collect();
        slots
            .difference(&kept)
            .for_each(|&slot| _ = canvas.label(&self.axis.slot(cell.scs_khz, slot), baseline, GREY, "pruned"));
        for (_, _, occasion) in self.occasions().filter(|occasion| occasion.0 == cell.index) {
            canvas.rect(&self.occasions[occasion.number as usize], inner, height, paint::OCCASION);
        }
        for pdsch in self.explanation.pdschs.iter().filter(|pdsch| pdsch.cell == cell.index) {
            let decoded = pdsch.results.iter().all(|result| result.crc);
            let paint = if pdsch.results.is_empty() {
                paint::NEITHER
            } else if decoded {
                paint::ACK
            } else {
                paint::NACK
            };
            let name = match (pdsch.sps, pdsch.process) {
                (Some(index), _) => format!("S{index}"),
                (None, Some(process)) => format!("H{process}"),
                (None, None) => "×".into(),
            };
            for x in pdsch.slots.clone().map(|slot| self.pdsch(pdsch, slot)) {
                canvas.rect(&x, inner, height, paint);
                canvas.label(&x, baseline, "#fff", &name);
            }
        }
        for (index, _) in self.explanation.dcis.iter().enumerate().filter(|(_, d)| d.dci.cell == cell.index) {
            canvas.rect(&self.dci(index), inner, height, paint::DCI);
        }
    }

    /// The direction of each symbol. Under FDD all are downlink.
    fn pattern(&self, canvas: &mut Canvas, top: f64, cell: &Cell) {
        let directions = directions(cell);
        let period: Vec<_> = directions.chunks(SYMBOLS_PER_SLOT.into()).collect();
        for slot in self.axis.slots(cell.scs_khz) {
            let symbols = slot.checked_rem_euclid(period.len() as i64).map(|slot| period[slot as usize]);
            let mut start = 0;
            for run in symbols.unwrap_or(&[Direction::Downlink; SYMBOLS_PER_SLOT as usize]).chunk_by(|a, b| a == b) {
                let paint = match run[0] {
                    Direction::Downlink => paint::DOWNLINK,
                    Direction::Flexible => paint::FLEXIBLE,
                    Direction::Uplink => paint::UPLINK,
                };
                let end = start + run.len() as u8;
                canvas.rect(&self.axis.symbols(cell.scs_khz, slot, start..end), top, LANE_HEIGHT, paint);
                start = end;
            }
        }
    }
}
