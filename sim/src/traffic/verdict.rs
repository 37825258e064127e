//! HARQ processes: new data, retransmissions, and the decoder's verdicts on them.

use super::compose::entries;
use super::station::{Action, OLDEST, Station};
use super::timing::{Time, start_of};
use harqack_types::{CodeBlock, Dci, Decode, EnabledTbs, Event, Format, TbResult};

/// The code blocks of the largest transport block.
const MOST_CODE_BLOCKS: usize = 152;

#[derive(Clone, Copy, Default)]
struct TransportBlock {
    ndi: bool,
    failed: bool,
    code_blocks: usize,
    /// One bit per CBG that needs no retransmission.
    decoded: u8,
}

#[derive(Clone, Copy, Default)]
pub struct Process {
    /// The monitoring occasion of its latest PDSCH.
    scheduled: Option<Time>,
    /// When that has had its feedback.
    free: Time,
    tbs: [TransportBlock; 2],
}

fn enabled(tbs: EnabledTbs) -> std::ops::Range<usize> {
    match tbs {
        EnabledTbs::First => 0..1,
        EnabledTbs::Second => 1..2,
        EnabledTbs::Both => 0..2,
    }
}

impl Station<'_> {
    /// The first of `count` consecutive processes.
    pub fn free_processes(&mut self, place: usize, count: u8) -> Option<u8> {
        let (processes, now) = (&self.carriers[place].processes, self.now);
        let reuse = self.dice.percent(self.style.early_reuse);
        let usable = |process: &Process| process.scheduled != Some(now) && (reuse || process.free <= now);
        let from = self.dice.count(0, processes.len() - 1);
        let mut firsts = (from..processes.len()).chain(0..from);
        let first = firsts.find(|&first| processes[first..].iter().chain(processes).take(count.into()).all(usable));
        first.map(|first| first as u8)
    }

    /// Sends a DCI with `pdschs` received PDSCHs, and plans their verdicts for some time up to `deadline`.
    pub fn transmit(&mut self, place: usize, mut dci: Dci, pdschs: u8, deadline: Option<Time>) -> Option<usize> {
        let cell = self.carriers[place].cell;
        let (first, tbs) = (dci.harq?, enabled(dci.tbs()));
        let cbgs = cell.cbg_of(dci.priority).filter(|_| dci.format == Format::F1_1);
        let mut blocks = self.carriers[place].processes[usize::from(first)].tbs;
        let mut explicit_ndi = self.dice.percent(40);
        for tb in &mut blocks[tbs.clone()] {
            if tb.failed && self.dice.percent(85) {
                explicit_ndi = true;
            } else {
                let code_blocks = if cbgs.is_some() { self.dice.few(12, MOST_CODE_BLOCKS) } else { 1 };
                *tb = TransportBlock { ndi: !tb.ndi, failed: true, code_blocks, decoded: 0 };
            }
        }
        if explicit_ndi {
            dci.ndi = blocks[tbs.clone()].iter().map(|tb| tb.ndi.into()).collect();
        }
        let inline = entries(cell, &dci).len() == 1 && self.dice.percent(35);
        if inline {
            dci.results = blocks[tbs.clone()].iter_mut().map(|tb| self.decode(tb, cbgs)).collect();
            // Two results say as much.
            dci.enabled_tbs = dci.enabled_tbs.filter(|&tbs| tbs != EnabledTbs::Both || self.dice.percent(50));
        }
        let event = self.offer(Event::Dci(dci))?;

        let free = deadline.unwrap_or(self.now + start_of(cell.scs_khz, 8));
        for harq in (first..first + pdschs).map(|harq| harq % cell.harq_processes) {
            if !inline && !self.dice.percent(self.style.no_verdict) {
                let mut decode = Decode::default();
                (decode.cell, decode.harq) = (cell.index, Some(harq));
                decode.results = blocks[tbs.clone()].iter_mut().map(|tb| self.decode(tb, cbgs)).collect();
                let time = self.dice.between(self.now, free.min(self.now + OLDEST));
                self.plan(time, Action::Verdict { place, scheduled: self.now, decode });
            }
            self.carriers[place].processes[usize::from(harq)] =
                Process { scheduled: Some(self.now), free, tbs: blocks };
        }
        Some(event)
    }

    /// One attempt at a transport block. Most CBGs that were decoded before are not sent again.
    fn decode(&mut self, tb: &mut TransportBlock, cbgs: Option<u8>) -> TbResult {
        let Some(cbgs) = cbgs else {
            tb.failed = self.dice.percent(self.style.crc_failure);
            return (!tb.failed).into();
        };
        let count = tb.code_blocks.max(1);
        let groups = count.min(cbgs.into());
        let mut blocks = Vec::with_capacity(count);
        tb.failed = false;
        for group in 0..groups {
            let size = count / groups + usize::from(group < count % groups);
            let decoded = tb.decoded >> group & 1 == 1;
            let absent = self.dice.percent(if decoded { 80 } else { 2 });
            let failed = !absent && self.dice.percent(self.style.crc_failure);
            let start = blocks.len();
            blocks.resize(start + size, if absent { CodeBlock::Absent } else { CodeBlock::Passed });
            if failed {
                blocks[start + self.dice.count(0, size - 1)] = CodeBlock::Failed;
            }
            tb.decoded |= u8::from(!absent && !failed) << group;
            tb.failed |= tb.decoded >> group & 1 == 0;
        }
        if !tb.failed && self.dice.percent(10) {
            (tb.failed, tb.decoded) = (true, 0);
        } else if tb.failed && self.dice.percent(3) {
            // The decoder has combined it with a transmission that the base station has forgotten.
            tb.failed = false;
        }
        TbResult::with_code_blocks(!tb.failed, blocks)
    }

    pub fn verdict(&mut self, place: usize, scheduled: Time, decode: Decode) {
        let process = &self.carriers[place].processes[usize::from(decode.harq.unwrap_or(0))];
        if process.scheduled != Some(scheduled) {
            return;
        }
        if self.misbehave(1) {
            let mut misshapen = decode.clone();
            match &mut misshapen.results[..] {
                [result, ..] if !result.code_blocks.is_empty() && self.dice.percent(50) => result.code_blocks.clear(),
                [_, _] => misshapen.results.truncate(1),
                _ => misshapen.results.push(true.into()),
            }
            self.offer(Event::Decode(misshapen));
        }
        let repeat = self.misbehave(2).then(|| decode.clone());
        for decode in std::iter::once(decode).chain(repeat) {
            self.offer(Event::Decode(decode));
        }
    }
}
