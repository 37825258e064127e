//! What an event must satisfy under a configuration, whatever came before it.

use crate::invalid::{Checked, each, require, within};
use crate::{
    Cell, Channel, CodebookType, Dci, Decode, EnabledTbs, Event, Format, GroupFeedback, INAPPLICABLE_K1, Invalid,
    Purpose, Report, SYMBOLS_PER_SLOT, TbResult, ValidConfig,
};

/// The largest slot number: 34 years at 15 kHz.
const MAX_SLOT: u64 = (1 << 40) - 1;
/// Well above the 152 code blocks of the largest transport block.
const MAX_CODE_BLOCKS: usize = 224;
const LAST_SYMBOL: u8 = SYMBOLS_PER_SLOT - 1;

#[inline(always)]
fn given<T>(field: &str, value: Option<T>) -> Result<T, Invalid> {
    value.ok_or_else(|| Invalid::new(field, "is missing"))
}

impl ValidConfig {
    /// Checks an event's ranges, and that the configuration has what it names.
    #[inline]
    pub fn check(&self, event: &Event) -> Result<(), Invalid> {
        match event {
            // Inlined here, the checks of other purposes and formats fold away.
            Event::Dci(dci) if dci.purpose == Purpose::Pdsch && dci.format == Format::F1_1 => self.check_dci(dci),
            Event::Dci(dci) => self.check_other_dci(dci),
            Event::Decode(decode) => self.check_decode(decode),
            Event::Report(report) => self.check_report(report),
            Event::Tick(tick) => within("slot", tick.slot, 0..=MAX_SLOT),
        }
    }

    /// The start of a valid event's slot in 960 kHz slots; `None` for the verdict on a scheduled PDSCH.
    pub fn time_of(&self, event: &Event) -> Option<u64> {
        match event {
            Event::Dci(dci) => Some(self.cell(dci.cell)?.scs_khz.slot_start(dci.slot)),
            Event::Decode(decode) => Some(self.cell(decode.cell)?.scs_khz.slot_start(decode.slot?)),
            Event::Report(report) => Some(self.pucch_scs_khz.slot_start(report.slot)),
            Event::Tick(tick) => Some(self.pucch_scs_khz.slot_start(tick.slot)),
        }
    }

    #[inline(always)]
    fn configured_cell(&self, index: u8) -> Result<&Cell, Invalid> {
        self.cell(index).ok_or_else(|| Invalid::new("cell", format_args!("{index} is not configured")))
    }

    #[inline(always)]
    fn check_priority(&self, priority: u8) -> Checked {
        within("priority", priority, 0..=1)?;
        require(priority < self.priorities(), "priority", "needs high_priority in the configuration")
    }

    #[inline(never)]
    fn check_other_dci(&self, dci: &Dci) -> Checked {
        self.check_dci(dci)
    }

    #[inline(always)]
    fn check_dci(&self, dci: &Dci) -> Checked {
        let cell = self.configured_cell(dci.cell)?;
        within("slot", dci.slot, 0..=MAX_SLOT)?;
        within("symbol", dci.symbol, 0..=LAST_SYMBOL)?;
        if let Some(duration) = dci.duration {
            within("duration", duration, 1..=(SYMBOLS_PER_SLOT - dci.symbol).min(3))?;
        }
        self.check_priority(dci.priority)?;
        within("k1", dci.k1, INAPPLICABLE_K1..=127)?;
        let codebook = if dci.format.is_multicast() {
            self.check_multicast_dci(cell, dci)?
        } else {
            require(dci.rnti.is_none(), "rnti", "belongs to DCI 4_1 and 4_2")?;
            require(dci.feedback.is_none(), "feedback", "belongs to DCI 4_2")?;
            let monitored = !cell.fallback_only || dci.format == Format::F1_0;
            require(monitored, "format", "must be 1_0 on a fallback_only cell")?;
            self.codebook_of(dci.priority)
        };
        check_purpose(cell, dci, codebook)?;
        check_transport_blocks(cell, dci)?;
        self.check_dai(cell, dci, codebook)?;
        if dci.k1 == INAPPLICABLE_K1 {
            self.check_inapplicable_k1(dci, codebook)?;
        }
        if dci.requests_type3() || dci.one_shot_index.is_some() {
            self.check_type3_request(dci)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn check_multicast_dci(&self, cell: &Cell, dci: &Dci) -> Result<CodebookType, Invalid> {
        let multicast = (self.multicast.as_ref())
            .filter(|_| cell.multicast.is_some())
            .ok_or_else(|| Invalid::new("format", "needs multicast on this cell"))?;
        let rnti = given("rnti", dci.rnti)?;
        let group = (multicast.group(rnti))
            .ok_or_else(|| Invalid::new("rnti", format_args!("{rnti} is not a configured group")))?;
        let allowed = match dci.purpose {
            Purpose::Pdsch => true,
            Purpose::SpsActivation | Purpose::SpsRelease => group.cs,
            _ => false,
        };
        require(allowed, "purpose", "a multicast DCI schedules a PDSCH, or controls SPS with a G-CS-RNTI")?;
        let switch = dci.format == Format::F4_2 && group.feedback == GroupFeedback::Dci;
        require(switch || dci.feedback.is_none(), "feedback", "needs DCI 4_2 and a group with feedback \"dci\"")?;
        self.multicast_codebook_of(dci.priority)
            .ok_or_else(|| Invalid::new("priority", "needs multicast.high_priority_codebook"))
    }

    #[inline(always)]
    fn check_dai(&self, cell: &Cell, dci: &Dci, codebook: CodebookType) -> Checked {
        let dynamic = codebook == CodebookType::Dynamic;
        let one_bit = dynamic && self.counter_dai_bits == 1 && !dci.format.is_multicast();
        if let Some(total) = dci.total_dai {
            within("total_dai", total, 0..=3)?;
            require(!dci.format.is_fallback(), "total_dai", "is not a field of DCI 1_0 or 4_1")?;
        }
        if matches!(dci.purpose, Purpose::SpsActivation | Purpose::OneShot) {
            return within("counter_dai", dci.counter_dai.unwrap_or(0), 0..=3);
        }
        require(!one_bit || dci.format == Format::F1_2, "format", "must be 1_2, as counter_dai_bits is 1")?;
        match dci.counter_dai {
            Some(counter) => within("counter_dai", counter, 0..=if one_bit { 1 } else { 3 }),
            None => require(!dynamic || self.has_no_feedback(cell, dci), "counter_dai", "is missing"),
        }
    }

    /// Whether the DCI's group, or the process of its one PDSCH, has feedback disabled.
    #[inline(never)]
    fn has_no_feedback(&self, cell: &Cell, dci: &Dci) -> bool {
        let group = self.multicast.as_ref().zip(dci.rnti).and_then(|(m, rnti)| m.group(rnti));
        let one_pdsch = dci.format != Format::F1_1 || cell.max_pdschs() == 1;
        let process = dci.harq.is_some_and(|harq| cell.feedback_disabled.contains(&harq));
        group.is_some_and(|group| group.feedback == GroupFeedback::Disabled)
            || dci.purpose == Purpose::Pdsch && (dci.feedback == Some(false) || one_pdsch && process)
    }

    #[inline(never)]
    fn check_inapplicable_k1(&self, dci: &Dci, codebook: CodebookType) -> Checked {
        let configured = self.k1_of(dci.priority).contains(&INAPPLICABLE_K1);
        require(configured, "k1", "-1, the inapplicable value, is not in the configured set")?;
        require(
            matches!(dci.format, Format::F1_1 | Format::F1_3),
            "k1",
            "only DCI 1_1 and 1_3 have the inapplicable value",
        )?;
        let timed = dci.requests_type3() || dci.purpose == Purpose::SpsActivation;
        require(!timed, "k1", "a Type-3 request or an SPS activation needs an applicable value (9.1, 10.2)")?;
        let reportable = codebook == CodebookType::Dynamic || self.has_type3() && dci.purpose == Purpose::Pdsch;
        require(reportable, "k1", "with Type-1, the inapplicable value needs a PDSCH and one_shot (9.1.2)")
    }

    #[inline(never)]
    fn check_type3_request(&self, dci: &Dci) -> Checked {
        require(dci.requests_type3(), "one_shot_index", "needs one_shot")?;
        require(self.has_type3(), "one_shot", "needs one_shot or enhanced_one_shot in the configuration")?;
        let has_field = matches!(dci.format, Format::F1_1 | Format::F1_2 | Format::F1_3);
        require(has_field, "one_shot", "is a field of DCI 1_1, 1_2 and 1_3 only")?;
        let known = dci.one_shot_index.is_none_or(|i| usize::from(i) < self.enhanced_one_shot.len());
        require(known, "one_shot_index", "is not an entry of enhanced_one_shot")
    }

    #[inline(never)]
    fn check_decode(&self, decode: &Decode) -> Checked {
        let cell = self.configured_cell(decode.cell)?;
        match (decode.harq, decode.sps) {
            (Some(harq), None) => {
                within("harq", harq, 0..=cell.harq_processes - 1)?;
                require(decode.slot.is_none(), "slot", "goes with sps, not with harq")?;
                check_results(&decode.results, 2)
            }
            (None, Some(sps)) => {
                require(cell.sps_config(sps).is_some(), "sps", "is not configured on this cell")?;
                within("slot", given("slot", decode.slot)?, 0..=MAX_SLOT)?;
                check_results(&decode.results, 1)
            }
            _ => Err(Invalid::new("harq", "a decode has either harq, or sps and slot")),
        }
    }

    #[inline(never)]
    fn check_report(&self, report: &Report) -> Checked {
        within("slot", report.slot, 0..=MAX_SLOT)?;
        self.check_priority(report.priority)?;
        let symbols = self.subslot_symbols_of(report.priority).unwrap_or(SYMBOLS_PER_SLOT);
        within("subslot", report.subslot, 0..=LAST_SYMBOL / symbols)?;
        if let Some(bits) = report.expect.as_ref().and_then(|expect| expect.bits.as_ref()) {
            require(bits.bytes().all(|b| b == b'0' || b == b'1'), "expect.bits", "takes only 0 and 1")?;
        }
        if report.channel == Channel::Pucch {
            require(report.ul_dai.is_empty(), "ul_dai", "needs channel \"pusch\"")?;
            require(report.ul_dai_multicast.is_none(), "ul_dai_multicast", "needs channel \"pusch\"")?;
            return require(report.grant.is_none(), "grant", "needs channel \"pusch\"");
        }
        if let Some(grant) = report.grant {
            let last = self.cells[0].scs_khz.slot_at(self.pucch_scs_khz.slot_start(report.slot + 1) - 1);
            within("grant.slot", grant.slot, 0..=last)?;
            within("grant.symbol", grant.symbol, 0..=LAST_SYMBOL)?;
        }
        self.check_uplink_dai(report)
    }

    /// The DAI fields of TS 38.212 7.3.1.1.2.
    fn check_uplink_dai(&self, report: &Report) -> Checked {
        let max = |codebook| if codebook == CodebookType::SemiStatic { 1 } else { 3 };
        let unicast = self.codebook_of(report.priority);
        let second = |cell: &Cell| {
            cell.cbg_of(report.priority).is_some() || cell.max_pdschs() > 1 && cell.bundling_groups != Some(1)
        };
        let fields = 1 + usize::from(unicast == CodebookType::Dynamic && self.cells.iter().any(second));
        if !report.ul_dai.is_empty() {
            let cause = ["takes one field", "takes two fields, one per sub-codebook"][fields - 1];
            require(report.ul_dai.len() == fields, "ul_dai", cause)?;
            each("ul_dai", &report.ul_dai, 1..=2, |&dai| within("", dai, 0..=max(unicast)))?;
        }
        let multicast = self.multicast_codebook_of(report.priority);
        let both_type1 = unicast == CodebookType::SemiStatic && multicast == Some(unicast);
        let fdm = both_type1 && self.multicast.as_ref().is_some_and(|multicast| multicast.fdm);
        let paired = !fdm || report.ul_dai.is_empty() == report.ul_dai_multicast.is_none();
        require(paired, "ul_dai_multicast", "goes together with ul_dai under fdm")?;
        let Some(dai) = report.ul_dai_multicast else { return Ok(()) };
        let own = multicast.filter(|_| fdm || !both_type1);
        let codebook = own.ok_or_else(|| Invalid::new("ul_dai_multicast", "multicast has no codebook of its own"))?;
        within("ul_dai_multicast", dai, 0..=max(codebook))
    }
}

/// The fields that each purpose needs, and those it cannot have.
#[inline(always)]
fn check_purpose(cell: &Cell, dci: &Dci, codebook: CodebookType) -> Checked {
    let purpose = dci.purpose;
    let no_pdsch = matches!(purpose, Purpose::ScellDormancy | Purpose::OneShot);
    require(dci.format != Format::F1_3 || no_pdsch, "format", "multi-cell scheduling by DCI 1_3 is not supported")?;
    let mut pdschs = 0;
    if !no_pdsch && purpose != Purpose::SpsRelease {
        let row = given("row", dci.row)?;
        require(!dci.common || !cell.tdra_common.is_empty(), "common", "needs tdra_common on this cell")?;
        pdschs = (cell.row(dci.format, dci.common, row.into()))
            .ok_or_else(|| Invalid::new("row", format_args!("{row} is past the end of the table")))?
            .len();
    }
    match purpose {
        Purpose::Pdsch => {
            within("harq", given("harq", dci.harq)?, 0..=cell.harq_processes - 1)?;
            require(pdschs == 1 || dci.results.is_empty(), "results", "needs a row of one PDSCH; use decode events")?;
        }
        Purpose::SpsActivation | Purpose::SpsRelease => check_sps_dci(cell, dci)?,
        Purpose::TciUpdate => require(!dci.format.is_fallback(), "format", "a TCI update needs DCI 1_1 or 1_2")?,
        Purpose::ScellDormancy => {
            let has_field = matches!(dci.format, Format::F1_1 | Format::F1_3);
            require(has_field, "format", "SCell dormancy needs DCI 1_1 or 1_3")?;
            require(codebook == CodebookType::Dynamic, "purpose", "SCell dormancy needs a dynamic codebook (9.1)")?;
        }
        Purpose::OneShot => {}
    }
    if purpose != Purpose::Pdsch {
        // These may be unused, but must still fit their DCI fields.
        within("harq", dci.harq.unwrap_or(0), 0..=31)?;
        within("row", dci.row.unwrap_or(0), 0..=63)?;
        require(pdschs <= 1, "row", "must be a row of one PDSCH")?;
        require(dci.tbs() == EnabledTbs::First, "enabled_tbs", "needs a scheduled PDSCH")?;
        require(purpose == Purpose::SpsActivation || dci.results.is_empty(), "results", "needs a PDSCH")?;
    }
    let sps = matches!(purpose, Purpose::SpsActivation | Purpose::SpsRelease);
    require(sps || dci.sps.is_empty(), "sps", "needs purpose \"sps-activation\" or \"sps-release\"")
}

#[inline(never)]
fn check_sps_dci(cell: &Cell, dci: &Dci) -> Checked {
    let activation = dci.purpose == Purpose::SpsActivation;
    each("sps", &dci.sps, 1..=if activation { 1 } else { 8 }, |&index| {
        let sps = (cell.sps_config(index))
            .ok_or_else(|| Invalid::new("", format_args!("{index} is not configured on this cell")))?;
        // Clause 18: a unicast DCI may release multicast SPS, but not activate it.
        let matched = sps.multicast == dci.format.is_multicast() || !activation && sps.multicast;
        require(matched, "", "the DCI format does not go with this configuration's multicast setting")?;
        let same = dci.priority == sps.priority || dci.priority == 0 && !dci.one_shot;
        require(!activation || same, "", "has another priority than the DCI")
    })
}

#[inline(always)]
fn check_transport_blocks(cell: &Cell, dci: &Dci) -> Checked {
    let tbs = dci.tbs();
    if tbs != EnabledTbs::First {
        let codewords = match (dci.format, &cell.multicast) {
            (Format::F1_1, _) => cell.codewords,
            (Format::F4_2, Some(multicast)) => multicast.codewords,
            _ => 1,
        };
        let field = if dci.enabled_tbs.is_some() { "enabled_tbs" } else { "results" };
        require(codewords == 2, field, "a second transport block needs DCI 1_1 or 4_2, and codewords 2")?;
    }
    if !dci.ndi.is_empty() {
        each("ndi", &dci.ndi, tbs.count()..=tbs.count(), |&ndi| within("", ndi, 0..=1))?;
    }
    if !dci.results.is_empty() {
        require(dci.results.len() == tbs.count(), "results", "takes one element per enabled transport block")?;
        check_results(&dci.results, 2)?;
    }
    Ok(())
}

#[inline(always)]
fn check_results(results: &[TbResult], most: usize) -> Checked {
    each("results", results, 1..=most, |result| {
        require(result.code_blocks.len() <= MAX_CODE_BLOCKS, "code_blocks", "has more than 224 code blocks")
    })
}
