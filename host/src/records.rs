//! Events as stream words.

use alloc::vec::Vec;
use harqack_regs::{
    CYCLE, CodeBlocks, DciFormat, DciPurpose, DciRecord, Packed, RecordKind, ReportRecord, SpsVerdictRecord,
    TimeRecord, VerdictRecord,
};
use harqack_types::{
    Cell, Channel, CodeBlock, Config, Dci, Decode, EnabledTbs, Format, INAPPLICABLE_K1, Purpose, Report, Scs, TbResult,
};

/// The entry of `Type3Processes` for plain Type-3.
pub const PLAIN_TYPE3: usize = 8;
/// How long before its report a grant can be: 256 ms.
const OLDEST_GRANT: u64 = 256 * 64;

pub const FORMATS: [(Format, DciFormat); 6] = [
    (Format::F1_0, DciFormat::F1_0),
    (Format::F1_1, DciFormat::F1_1),
    (Format::F1_2, DciFormat::F1_2),
    (Format::F1_3, DciFormat::F1_3),
    (Format::F4_1, DciFormat::F4_1),
    (Format::F4_2, DciFormat::F4_2),
];

fn wrapped(time: u64) -> u32 {
    (time % u64::from(CYCLE)) as u32
}

fn time(scs: Scs, slot: u64) -> u32 {
    wrapped(scs.slot_start(slot))
}

pub fn mask(bits: impl IntoIterator<Item = u8>) -> u32 {
    bits.into_iter().fold(0, |mask, bit| mask | 1 << bit)
}

fn append(record: &impl Packed, length: usize, words: &mut Vec<u32>) {
    let bits = record.pack();
    words.extend((0..length).map(|word| (bits >> (32 * word)) as u32));
}

pub fn time_record(kind: RecordKind, time: u64) -> u32 {
    TimeRecord { length: 1, kind, time: wrapped(time) }.pack() as u32
}

/// A DCI, and the verdict that comes with it.
pub fn dci(config: &Config, cell: &Cell, dci: &Dci, words: &mut Vec<u32>) {
    let purpose = match dci.purpose {
        Purpose::Pdsch => DciPurpose::Pdsch,
        Purpose::SpsActivation => DciPurpose::Activation,
        Purpose::SpsRelease => DciPurpose::Release,
        Purpose::TciUpdate => DciPurpose::TciUpdate,
        Purpose::ScellDormancy => DciPurpose::Dormancy,
        _ => DciPurpose::OneShot,
    };
    let activated = dci.sps.first().filter(|_| purpose == DciPurpose::Activation).and_then(|&sps| cell.sps_config(sps));
    let has_row = matches!(purpose, DciPurpose::Pdsch | DciPurpose::Activation | DciPurpose::TciUpdate);
    let (tbs, first_tb) = match dci.tbs() {
        EnabledTbs::First => (1, 0),
        EnabledTbs::Second => (2, 1),
        EnabledTbs::Both => (3, 0),
    };
    let groups = config.multicast.iter().flat_map(|multicast| &multicast.groups);
    let unnamed_type3 = if config.one_shot.is_some() { PLAIN_TYPE3 as u32 } else { 0 };
    let record = DciRecord {
        length: 3,
        kind: RecordKind::Dci,
        time: time(cell.scs_khz, dci.slot),
        symbol: dci.symbol.into(),
        cell: dci.cell.into(),
        format: FORMATS.iter().find(|(format, _)| *format == dci.format).map_or(DciFormat::F1_1, |&(_, code)| code),
        purpose,
        common: dci.common && has_row,
        row: dci.row.unwrap_or(0).into(),
        harq: activated.map_or(dci.harq.unwrap_or(0), |sps| sps.index).into(),
        k1: dci.k1.max(0) as u32,
        inapplicable: dci.k1 == INAPPLICABLE_K1,
        priority: activated.map_or(dci.priority, |sps| sps.priority) == 1,
        counter_dai: dci.counter_dai.unwrap_or(0).into(),
        has_counter_dai: dci.counter_dai.is_some(),
        total_dai: dci.total_dai.unwrap_or(0).into(),
        has_total_dai: dci.total_dai.is_some(),
        tbs,
        ndi: (first_tb..).zip(&dci.ndi).fold(0, |bits, (tb, &ndi)| bits | u32::from(ndi) << tb),
        toggle_ndi: dci.ndi.is_empty(),
        released: mask(dci.sps.iter().copied()),
        group: groups.clone().position(|group| Some(group.rnti) == dci.rnti).unwrap_or(0) as u32,
        no_feedback: dci.feedback == Some(false) && purpose != DciPurpose::Release,
        one_shot: dci.requests_type3(),
        type3: dci.one_shot_index.map_or(unnamed_type3, u32::from),
        extra_symbols: (dci.last_symbol() - dci.symbol).into(),
    };
    append(&record, 3, words);
    match (dci.results.first(), activated) {
        (None, _) => {}
        (Some(result), Some(sps)) => sps_verdict(cell, sps.index, None, result, words),
        (Some(_), None) => verdict(cell, dci.harq.unwrap_or(0), &dci.results, true, words),
    }
}

pub fn decode(cell: &Cell, decode: &Decode, words: &mut Vec<u32>) {
    match decode.sps {
        Some(sps) => sps_verdict(cell, sps, decode.slot, &decode.results[0], words),
        None => verdict(cell, decode.harq.unwrap_or(0), &decode.results, false, words),
    }
}

fn verdict(cell: &Cell, harq: u8, results: &[TbResult], attached: bool, words: &mut Vec<u32>) {
    let blocks = |tb: usize| results.get(tb).map_or(0, |result| result.code_blocks.len());
    let coded = results.iter().all(|result| !result.code_blocks.is_empty());
    let length = if coded { 2 + blocks(0).div_ceil(16) + blocks(1).div_ceil(16) } else { 1 };
    let record = VerdictRecord {
        length: length as u32,
        kind: RecordKind::Verdict,
        cell: cell.index.into(),
        harq: harq.into(),
        two_tbs: results.len() == 2,
        crc: mask((0..).zip(results).filter(|(_, result)| result.crc).map(|(tb, _)| tb)),
        attached,
        reserved: 0,
        first_blocks: blocks(0) as u32,
        second_blocks: blocks(1) as u32,
    };
    append(&record, length.min(2), words);
    for chunk in results.iter().filter(|_| coded).flat_map(|result| result.code_blocks.chunks(16)) {
        let those =
            |test: fn(CodeBlock) -> bool| mask((0..).zip(chunk).filter(|&(_, &block)| test(block)).map(|(i, _)| i));
        let passed = those(|block| block == CodeBlock::Passed);
        append(&CodeBlocks { passed, present: those(|block| block != CodeBlock::Absent) }, 1, words);
    }
}

fn sps_verdict(cell: &Cell, sps: u8, slot: Option<u64>, result: &TbResult, words: &mut Vec<u32>) {
    let record = SpsVerdictRecord {
        length: 2,
        kind: RecordKind::SpsVerdict,
        time: time(cell.scs_khz, slot.unwrap_or(0)),
        sps: sps.into(),
        crc: result.crc,
        cell: cell.index.into(),
        attached: slot.is_none(),
    };
    append(&record, 2, words);
}

/// Whether the core can compare a report's grant with its DCIs.
pub fn grant_in_reach(config: &Config, report: &Report) -> bool {
    let start = config.pucch_scs_khz.slot_start(report.slot);
    report.grant.is_none_or(|grant| config.cells[0].scs_khz.slot_start(grant.slot) + OLDEST_GRANT >= start)
}

pub fn report(config: &Config, report: &Report, tag: u8, words: &mut Vec<u32>) {
    let dai = |field: usize| report.ul_dai.get(field).copied().unwrap_or(0).into();
    let grant = report.grant.unwrap_or_default();
    let record = ReportRecord {
        length: 3,
        kind: RecordKind::Report,
        time: time(config.pucch_scs_khz, report.slot),
        subslot: report.subslot.into(),
        priority: report.priority == 1,
        tag: tag.into(),
        pusch: report.channel == Channel::Pusch,
        has_dai: !report.ul_dai.is_empty(),
        first_dai: dai(0),
        second_dai: dai(1),
        has_multicast_dai: report.ul_dai_multicast.is_some(),
        multicast_dai: report.ul_dai_multicast.unwrap_or(0).into(),
        other_bits: report.sr_bits.saturating_add(report.csi_bits).min(15).into(),
        has_grant: report.grant.is_some(),
        reserved: 0,
        grant_time: time(config.cells[0].scs_khz, grant.slot),
        grant_symbol: grant.symbol.into(),
    };
    append(&record, 3, words);
}
