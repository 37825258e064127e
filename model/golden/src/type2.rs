//! The Type-2 codebook (9.1.3.1, 9.1.3.2).

use crate::feedback::{Cast, Due, Feedback};
use crate::notes::{Dai, Note, Notes, Part};
use crate::tbg;
use crate::writer::{Field, Writer};
use harqack_types::{Cell, Config, GroupFeedback};

/// What the Type-2 codebook of one priority takes from the configuration.
#[derive(Clone, Debug)]
pub struct Type2 {
    cast: Cast,
    /// The largest `maxNrofCodeWordsScheduledByDCI`, unicast and multicast.
    codewords: [usize; 2],
    /// Bits per position of the second sub-codebook, without and with spatial bundling; 0 where there is none.
    second_width: [usize; 2],
    /// G-RNTIs with feedback in ascending order, then G-CS-RNTIs.
    groups: Vec<u16>,
    multicast_cells: usize,
    /// All is unicast, and no cell has CBGs or rows of several PDSCHs.
    tb_based: bool,
}

/// One run of the pseudo-code.
struct SubCodebook {
    part: Part,
    t_d: usize,
    width: usize,
    /// N_cells^DL.
    cells: usize,
    /// V_T-DAI^UL.
    ul_dai: Option<usize>,
}

/// A DAI field's value V (tables 9.1.3-1 and 9.1.3-2).
fn value(field: u8) -> usize {
    usize::from(field) + 1
}

/// The bits of each transport block in the second sub-codebook, if the cell has a part in it.
fn second_bits_per_tb(cell: &Cell, priority: u8) -> Option<usize> {
    let multi_pdsch = cell.max_pdschs() > 1 && cell.bundling_groups != Some(1);
    let tbg = multi_pdsch.then(|| cell.bundling_groups.map_or(cell.max_pdschs(), usize::from));
    cell.cbg_of(priority).map(usize::from).or(tbg)
}

impl Type2 {
    pub fn new(config: &Config, priority: u8, cast: Cast) -> Self {
        let widest = |width: &dyn Fn(&Cell) -> Option<usize>| config.cells.iter().filter_map(width).max().unwrap_or(0);
        let mut groups: Vec<_> = config.multicast.iter().flat_map(|multicast| &multicast.groups).collect();
        groups.retain(|group| group.feedback != GroupFeedback::Disabled);
        groups.sort_by_key(|group| (group.cs, group.rnti));
        Self {
            cast,
            codewords: [
                widest(&|cell| Some(cell.codewords.into())),
                widest(&|cell| Some(cell.multicast.as_ref()?.codewords.into())).max(1),
            ],
            second_width: [
                widest(&|cell| Some(second_bits_per_tb(cell, priority)? * usize::from(cell.codewords))),
                widest(&|cell| second_bits_per_tb(cell, priority)),
            ],
            groups: groups.iter().map(|group| group.rnti).collect(),
            multicast_cells: config.cells.iter().filter(|cell| cell.multicast.is_some()).count(),
            tb_based: config.multicast.is_none()
                && config.cells.iter().all(|cell| cell.cbg_of(priority).is_none() && cell.max_pdschs() == 1),
        }
    }

    /// Appends the codebook. The SPS bits belong to the first sub-codebook, but come after all multicast bits.
    pub fn write(&self, due: &Due<'_>, out: &mut Writer<impl Notes>) {
        if self.cast.covers(false) {
            self.write_unicast(due, false, out);
            if self.cast == Cast::Unicast {
                self.write_sps(due, out);
            }
            if self.second_width[0] > 0 {
                self.write_unicast(due, true, out);
            }
        }
        if self.cast.covers(true) {
            self.write_multicast(due, out);
            self.write_sps(due, out);
        }
    }

    #[inline(always)]
    fn write_unicast(&self, due: &Due<'_>, second: bool, out: &mut Writer<impl Notes>) {
        let ul_dai = due.report.ul_dai.get(usize::from(second)).copied().map(value);
        if ul_dai == Some(4) && due.dcis_of(Cast::Unicast).next().is_none() && due.sps_of(self.cast).next().is_none() {
            hit!(Type2UplinkDaiNothing);
            return;
        }
        let bundling = due.spatial_bundling();
        let width = match (second, bundling) {
            (true, _) => self.second_width[usize::from(bundling)],
            (false, true) => 1,
            (false, false) => self.codewords[0],
        };
        let part = if second { Part::Second } else { Part::First };
        let sub =
            SubCodebook { part, t_d: 1 << due.config.counter_dai_bits, width, cells: due.config.cells.len(), ul_dai };
        if self.tb_based && !bundling {
            return sub.write(due.dcis.iter(), |dci| dci.tb_field(false), out);
        }
        let groups = |dci: &Feedback| due.config.cell(dci.cell)?.bundling_groups;
        let in_second = |dci: &Feedback| dci.cbg.is_some() || dci.pdschs > 1 && groups(dci) != Some(1);
        let field = |dci: &Feedback| match dci.cbg {
            Some(n_max) => dci.cbg_field(n_max),
            None if dci.pdschs > 1 => tbg::field(dci, groups(dci).unwrap_or(dci.pdschs), bundling),
            None => dci.tb_field(bundling),
        };
        hit!(Type2CbgSubCodebook if second && due.dcis.iter().any(|dci| dci.cbg.is_some()));
        hit!(Type2MultiPdsch if second && due.dcis.iter().any(|dci| dci.pdschs > 1 && groups(dci).is_none()));
        hit!(Type2OneTbg if !second && due.dcis.iter().any(|dci| dci.pdschs > 1 && !in_second(dci)));
        hit!(Type2Tbgs if second && due.dcis.iter().any(|dci| dci.pdschs > 1 && groups(dci) > Some(1)));
        sub.write(due.dcis_of(Cast::Unicast).filter(|dci| in_second(dci) == second), field, out);
    }

    fn write_multicast(&self, due: &Due<'_>, out: &mut Writer<impl Notes>) {
        let ul_dai = due.report.ul_dai_multicast.map(value);
        if ul_dai == Some(4) && due.dcis_of(Cast::Multicast).next().is_none() {
            return;
        }
        let bundling = due.spatial_bundling();
        let width = if bundling { 1 } else { self.codewords[1] };
        for &rnti in &self.groups {
            let sub = SubCodebook { part: Part::Multicast(rnti), t_d: 4, width, cells: self.multicast_cells, ul_dai };
            hit!(Type2PerRnti if due.dcis.iter().any(|dci| dci.rnti == rnti));
            sub.write(due.dcis.iter().filter(|dci| dci.rnti == rnti), |dci| dci.tb_field(bundling), out);
        }
    }

    fn write_sps(&self, due: &Due<'_>, out: &mut Writer<impl Notes>) {
        out.note(Note::Part(Part::Sps, None));
        for reception in due.sps_of(self.cast) {
            hit!(Type2Sps);
            out.note(Note::Sps(*reception));
            out.push(Field::bit(reception.verdict == Some(true)), 1);
        }
    }
}

impl SubCodebook {
    /// The pseudo-code of 9.1.3.1, and the term of n_HARQ-ACK for lost DCIs.
    #[inline(never)]
    fn write<'a>(
        &self,
        dcis: impl DoubleEndedIterator<Item = &'a Feedback> + Clone,
        field: impl Fn(&Feedback) -> Field,
        out: &mut Writer<impl Notes>,
    ) {
        let (t_d, start) = (self.t_d, out.len());
        let (mut j, mut v_temp, mut u_dai) = (0, 0, 0);
        out.note(Note::Part(self.part, Some(self.width)));
        for dci in dcis.clone() {
            let v_c_dai = value(dci.counter_dai.unwrap_or(0));
            if v_c_dai <= v_temp {
                j += 1;
            }
            hit!(Type2Wrap if v_c_dai <= v_temp);
            hit!(Type2LostDci if v_c_dai != v_temp % t_d + 1);
            v_temp = v_c_dai;
            out.note(Note::Lost(Dai::Counter));
            out.pad_to(start + self.width * (t_d * j + v_c_dai - 1));
            out.note(Note::Dci(*dci));
            out.push(field(dci), self.width);
            u_dai += 1;
        }
        // Only the last V_temp2 is used. The total DAI belongs to the monitoring occasion m.
        let last = dcis.clone().next_back();
        let in_m = dcis.rev().take_while(|dci| last.is_some_and(|last| dci.occasion == last.occasion));
        let v_t_dai = in_m.filter_map(|dci| dci.total_dai).map(value).next();
        hit!(Type2SharedTotalDai if last.is_some_and(|last| last.total_dai.is_none()) && v_t_dai.is_some());
        let mut v_temp2 = v_t_dai.unwrap_or(v_temp);
        let v_dai_last = if self.cells == 1 { v_temp } else { v_temp2 };
        hit!(Type2TotalDai if t_d == 4 && v_temp2 != v_temp);
        hit!(PowerLostDcis if v_dai_last % t_d != u_dai % t_d);
        out.count_lost((v_dai_last.wrapping_sub(u_dai) & (t_d - 1)) * self.width);

        // 9.1.3.2
        hit!(Type2UplinkDai if self.ul_dai.is_some_and(|ul_dai| ul_dai != v_temp2));
        v_temp2 = self.ul_dai.unwrap_or(v_temp2);
        if t_d == 2 {
            hit!(Type2OneBitDai if u_dai > 0);
            v_temp += j % 2 * 2;
            j /= 2;
            v_temp2 = self.ul_dai.unwrap_or(v_temp);
        }
        if v_temp2 < v_temp {
            j += 1;
        }
        out.note(Note::Lost(if self.ul_dai.is_some() { Dai::Uplink } else { Dai::Total }));
        out.pad_to(start + self.width * (4 * j + v_temp2));
    }
}
