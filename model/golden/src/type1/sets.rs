//! The K1 sets, rows and widths that a Type-1 codebook is generated from (9.1.2, 9.1.2.1).

use crate::feedback::Cast;
use crate::timing::UplinkSlots;
use harqack_types::{Cell, Config, Row, Spec};

/// One run of the pseudo-code over one cell. A codebook is a sequence of them.
#[derive(Clone, Debug)]
pub struct CellSet {
    /// The cell's place in the configuration.
    pub cell: usize,
    /// Whose PDSCHs it takes.
    pub cast: Cast,
    /// It belongs to the multicast DAI field of an uplink grant.
    pub multicast_dai: bool,
    /// K1, in descending order.
    pub k1: Vec<i64>,
    /// K1,T: K1 widened for rows of several PDSCHs.
    pub k1_t: Vec<i64>,
    pub rows: Vec<Candidate>,
    pub n_repeat_max: i64,
    pub codewords: u8,
    pub cbg: Option<u8>,
}

/// A row of R, or of R_T where the table has rows of several PDSCHs.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub row: Row,
    /// Slots from it to the last PDSCH of its row.
    pub delta_k0: i64,
    /// Under time bundling, the row of R' that it is the last PDSCH of.
    pub bundle: Vec<Row>,
    /// The key of its table, and its row there.
    pub table: &'static str,
    pub index: u8,
}

pub const TDRA_1_2: &str = "tdra_1_2";

impl CellSet {
    /// Bits per occasion.
    pub fn width(&self, spatial_bundling: bool) -> usize {
        if spatial_bundling { 1 } else { usize::from(self.codewords * self.cbg.unwrap_or(1)) }
    }
}

/// The runs of a Type-1 codebook that covers `cast`, in the order of their bits.
pub fn sets(config: &Config, priority: u8, cast: Cast) -> Vec<CellSet> {
    let mut cells: Vec<usize> = (0..config.cells.len()).collect();
    cells.sort_by_key(|&cell| config.cells[cell].index);
    let multicast = config.multicast.as_ref().filter(|_| cast == Cast::Both);
    let (fdm, mode1) = multicast.map_or((false, false), |multicast| (multicast.fdm, multicast.mode1));
    let runs: &[Cast] = match cast {
        _ if fdm => &[Cast::Unicast, Cast::Multicast],
        _ if mode1 => &[Cast::Both, Cast::Unicast, Cast::Multicast],
        _ => &[cast],
    };
    let source = Source { config, priority, whole: cast, fdm, mode1 };
    runs.iter().flat_map(|&run| cells.iter().map(move |&cell| source.set(cell, run))).collect()
}

#[derive(Clone, Copy)]
struct Source<'a> {
    config: &'a Config,
    priority: u8,
    /// What the whole codebook covers.
    whole: Cast,
    fdm: bool,
    mode1: bool,
}

impl Source<'_> {
    fn set(self, index: usize, cast: Cast) -> CellSet {
        let cell = &self.config.cells[index];
        // The configurations that this run's widths and repetitions follow.
        let scope = if self.fdm { cast } else { self.whole };
        let unicast_codewords = if scope.covers(false) { cell.codewords } else { 1 };
        let multicast_codewords = cell.multicast.as_ref().filter(|_| scope.covers(true)).map_or(1, |m| m.codewords);
        let (k1, rows) = (self.k1(cell, cast), rows(cell, cast));
        CellSet {
            cell: index,
            cast,
            multicast_dai: scope == Cast::Multicast,
            k1_t: widen(&k1, &rows, self.config.pucch_scs_khz.mu(), cell.scs_khz.mu()),
            k1,
            rows,
            n_repeat_max: self.n_repeat_max(cell, scope).into(),
            codewords: unicast_codewords.max(multicast_codewords),
            cbg: cell.cbg_of(self.priority).filter(|_| cast != Cast::Multicast),
        }
    }

    /// Item a) of 9.1.2.1.
    fn k1(self, cell: &Cell, cast: Cast) -> Vec<i64> {
        let configured = self.config.k1_of(self.priority);
        let fallback = UplinkSlots::new(self.config, self.priority).fallback_k1();
        let unicast = if cell.fallback_only { &fallback } else { configured };
        let multicast = match self.config.multicast.as_ref().filter(|_| cell.multicast.is_some()) {
            Some(multicast) if multicast.k1.is_empty() => configured,
            Some(multicast) => &multicast.k1,
            None => &[],
        };
        hit!(Type1FallbackK1 if cell.fallback_only && cast.covers(false));
        let belongs = |k1: &i16| match (unicast.contains(k1), multicast.contains(k1)) {
            (u, m) if self.mode1 => (u, m) == (cast.covers(false), cast.covers(true)),
            (u, m) => u && cast.covers(false) || m && cast.covers(true),
        };
        (0..=127).rev().filter(belongs).map(i64::from).collect()
    }

    /// N_PDSCH^repeat,max (9.1.2). Release 17 has one case each for unicast, multicast and both.
    fn n_repeat_max(self, cell: &Cell, scope: Cast) -> u8 {
        let v17 = self.config.spec == Spec::V17;
        let scope = if v17 { scope } else { self.whole };
        let mut multicast_rows = cell.multicast.iter().flat_map(|multicast| &multicast.tdra);
        let repeated = |row: &Row| row.repetitions.is_some();
        let has_repetition_number = scope.covers(false) && cell.tdra.iter().chain(&cell.tdra_1_2).any(repeated)
            || (scope == Cast::Multicast || v17 && scope == Cast::Both) && multicast_rows.any(repeated);
        let sps = cell.sps.iter().filter(|sps| scope.covers(sps.multicast) && !(v17 && sps.multicast));
        let groups = self.config.multicast.iter().flat_map(|multicast| &multicast.groups);
        let groups = groups.filter(|_| v17 && scope.covers(true) && cell.multicast.is_some());
        let factors = (sps.filter_map(|sps| sps.aggregation))
            .chain(groups.map(|group| group.aggregation))
            .chain(scope.covers(false).then_some(cell.aggregation));
        hit!(Type1RepetitionNumber if has_repetition_number);
        hit!(Type1RepeatUnicastV17 if v17 && scope == Cast::Unicast);
        hit!(Type1RepeatMulticastV17 if v17 && scope == Cast::Multicast);
        hit!(Type1RepeatBothV17 if v17 && scope == Cast::Both);
        if has_repetition_number { 1 } else { factors.max().unwrap_or(1) }
    }
}

/// Item b) of 9.1.2.1: the union of the tables.
fn rows(cell: &Cell, cast: Cast) -> Vec<Candidate> {
    let bundling = cell.time_bundling;
    let single = |table, index, row: &Row| Candidate {
        row: *row,
        delta_k0: 0,
        bundle: if bundling { vec![*row] } else { Vec::new() },
        table,
        index,
    };
    let mut rows = Vec::new();
    if cast.covers(false) {
        for (name, table) in [("tdra", &cell.tdra), ("tdra_common", &cell.tdra_common), (TDRA_1_2, &cell.tdra_1_2)] {
            rows.extend((0..).zip(table).map(|(index, row)| single(name, index, row)));
        }
        for (index, entries) in (0..).zip(&cell.tdra_multi) {
            let Some(last) = entries.last() else { continue };
            let entry = |row: &Row| single("tdra_multi", index, row);
            if bundling {
                rows.push(Candidate { bundle: entries.clone(), ..entry(last) });
            } else {
                rows.extend(entries.iter().map(|row| Candidate { delta_k0: (last.k0 - row.k0).into(), ..entry(row) }));
            }
        }
    }
    if let Some(multicast) = cell.multicast.as_ref().filter(|_| cast.covers(true)) {
        rows.extend((0..).zip(&multicast.tdra).map(|(index, row)| single("multicast.tdra", index, row)));
    }
    rows
}

/// K1,T, in descending order.
fn widen(k1: &[i64], rows: &[Candidate], mu_ul: u8, mu_dl: u8) -> Vec<i64> {
    let mut k1_t = std::collections::BTreeSet::new();
    for row in rows {
        let scaled = row.delta_k0 << mu_ul;
        let (floor, ceil) = (scaled >> mu_dl, -(-scaled >> mu_dl));
        k1_t.extend(k1.iter().flat_map(|k1| [k1 + floor, k1 + ceil]));
    }
    k1_t.into_iter().rev().collect()
}
