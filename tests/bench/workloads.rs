//! The four workloads that speed is stated for, and their repetition as a long trace.

use harqack_types::{Cell, CodeBlock, CodebookType, Config, Dci, Event, Report, Row, Scs, TbResult};

/// The slots that one round takes. Its report is in the last but one.
pub const ROUND_SLOTS: u64 = 10;
const REPORT_SLOT: u64 = 8;
const CODE_BLOCKS: usize = 38;

/// Every cell is scheduled in each of `slots` slots at 30 kHz, and one report follows.
#[derive(Clone, Copy, Debug)]
pub struct Workload {
    pub name: &'static str,
    pub codebook: CodebookType,
    pub cells: u8,
    pub codewords: u8,
    pub cbg: Option<u8>,
    pub slots: u8,
    pub pdsch_per_slot: u8,
}

const TYPE2_8: Workload = Workload {
    name: "type2-8-bits",
    codebook: CodebookType::Dynamic,
    cells: 1,
    codewords: 1,
    cbg: None,
    slots: 8,
    pdsch_per_slot: 1,
};

pub const WORKLOADS: [Workload; 4] = [
    TYPE2_8,
    Workload { name: "type2-100-bits", cells: 5, codewords: 2, slots: 5, pdsch_per_slot: 2, ..TYPE2_8 },
    Workload { name: "type1-64-bits", codebook: CodebookType::SemiStatic, cells: 4, codewords: 2, ..TYPE2_8 },
    Workload { name: "type2-cbg-1024-bits", cells: 16, codewords: 2, cbg: Some(4), ..TYPE2_8 },
];

impl Workload {
    pub fn config(&self) -> Config {
        let cell = |index| {
            let mut cell = Cell::default();
            (cell.index, cell.scs_khz, cell.harq_processes) = (index, Scs::ALL[1], 16);
            (cell.codewords, cell.cbg) = (self.codewords, self.cbg);
            cell.tdra = vec![Row::new(0, 1, 6), Row::new(0, 8, 6)];
            cell
        };
        let mut config = Config::default();
        (config.codebook, config.pucch_scs_khz, config.pdsch_per_slot) =
            (self.codebook, Scs::ALL[1], self.pdsch_per_slot);
        (config.k1, config.cells) = ((1..=8).collect(), (0..self.cells).map(cell).collect());
        config
    }

    /// The DCIs of one codebook, each with its verdict, then the report.
    pub fn round(&self, round: u64) -> Vec<Event> {
        let first_slot = 100 + round * ROUND_SLOTS;
        let mut events = Vec::new();
        for occasion in 0..self.slots * self.pdsch_per_slot {
            let (slot, row) = (u64::from(occasion / self.pdsch_per_slot), occasion % self.pdsch_per_slot);
            for cell in 0..self.cells {
                let mut dci = Dci::default();
                (dci.slot, dci.symbol, dci.cell) = (first_slot + slot, 7 * row, cell);
                (dci.row, dci.harq, dci.k1) = (Some(row), Some(occasion), (REPORT_SLOT - slot) as i16);
                if self.codebook == CodebookType::Dynamic {
                    dci.counter_dai = Some((occasion * self.cells + cell) % 4);
                    dci.total_dai = (self.cells > 1).then_some((occasion * self.cells + (self.cells - 1)) % 4);
                }
                dci.results = (0..self.codewords.into()).map(|tb| self.result(2 * events.len() + tb)).collect();
                events.push(Event::Dci(dci));
            }
        }
        let mut report = Report::default();
        report.slot = first_slot + REPORT_SLOT;
        events.push(Event::Report(report));
        events
    }

    /// One transport block in seven fails; with CBGs, one code block in 23.
    fn result(&self, number: usize) -> TbResult {
        if self.cbg.is_none() {
            return (number % 7 != 2).into();
        }
        let block = |i| if (number * CODE_BLOCKS + i) % 23 == 2 { CodeBlock::Failed } else { CodeBlock::Passed };
        let blocks: Vec<_> = (0..CODE_BLOCKS).map(block).collect();
        TbResult::with_code_blocks(!blocks.contains(&CodeBlock::Failed), blocks)
    }
}
