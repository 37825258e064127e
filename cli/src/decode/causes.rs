//! Why a UE would send another number of bits than the base station expects.
//!
//! Most causes are tried: the model runs again with one thing changed, and must then give the length received.

use super::history::{self, History};
use super::verdicts::{self, Reading};
use super::{losses, settings};
use crate::words::count;
use harqack_model::explain::{Explainer, Explanation, Part, Reason};
use harqack_types::{Channel, CodebookType, Report, ValidConfig};
use std::ops::RangeInclusive;

/// Causes of one kind that are listed.
const MOST_OF_A_KIND: usize = 6;

pub struct Cause {
    /// A keyword.
    pub kind: &'static str,
    pub text: String,
    /// Of TS 38.213.
    pub clause: &'static str,
    /// The numbers of the DCIs that it takes to be lost.
    pub events: Vec<u64>,
    /// What the bits then say, if the cause tells where each is.
    pub reading: Option<Reading>,
}

/// What the base station scheduled, and what it received.
pub struct Case<'a> {
    pub config: &'a ValidConfig,
    pub history: &'a History,
    pub scheduled: &'a Explanation,
    pub length: usize,
    pub bits: Option<&'a [bool]>,
}

/// The likelier causes first.
pub fn find(
    config: &ValidConfig,
    mut history: History,
    scheduled: &Explanation,
    length: usize,
    bits: Option<&[bool]>,
) -> Vec<Cause> {
    history.trim(config, scheduled);
    let case = Case { config, history: &history, scheduled, length, bits };
    let mut causes = losses::causes(&case);
    causes.extend([case.no_fallback(), case.csi().or(case.sr(1..=1)), case.lost_grant()].into_iter().flatten());
    causes.extend(case.other_uplink_dais());
    causes.extend(settings::causes(&case));
    // More SR bits take several SR configurations in one slot, which is rare.
    causes.extend([case.sr(2..=4), case.unlisted_dcis()].into_iter().flatten());
    causes.sort_by_key(|cause| cause.reading.as_ref().is_some_and(|reading| !reading.stray_acks.is_empty()));
    let mut listed: Vec<Cause> = Vec::new();
    for cause in causes {
        if listed.iter().filter(|other| other.kind == cause.kind).count() < MOST_OF_A_KIND {
            listed.push(cause);
        }
    }
    listed
}

impl Case<'_> {
    /// A cause that makes the UE send `sent`.
    pub fn cause(&self, kind: &'static str, text: String, clause: &'static str, sent: &Explanation) -> Cause {
        Cause {
            kind,
            text,
            clause,
            events: Vec::new(),
            reading: Some(verdicts::read(self.scheduled, sent, &[], self.bits)),
        }
    }

    /// The report of a UE with this configuration that lost these DCIs, if it has the length received.
    pub fn try_with(&self, config: ValidConfig, lost: &[u64], report: &Report) -> Option<Explanation> {
        let events = self.history.early.iter().chain(&self.history.recent);
        history::report_of_length(history::follow(Explainer::new(config), events, lost)?, report, self.length)
    }

    fn no_fallback(&self) -> Option<Cause> {
        self.scheduled.type1.as_ref().filter(|layout| !layout.sent)?;
        // An uplink DAI of 1 makes the model write every occasion.
        let (mut config, mut report) = ((**self.config).clone(), self.scheduled.report.clone());
        if report.channel == Channel::Pucch {
            config.spatial_bundling_pusch = config.spatial_bundling_pucch;
        }
        (report.channel, report.ul_dai) = (Channel::Pusch, vec![1]);
        let sent = self.try_with(config.validate().ok()?, &[], &report)?;
        let text = "The UE sent the whole Type-1 codebook: it detected a DCI that the file does not list, \
                    or read another counter DAI.";
        let mut cause = self.cause("no-fallback", text.into(), "9.1.2", &sent);
        // The other DCI can have any empty occasion.
        cause.reading.as_mut()?.stray_acks.retain(|&index| sent.bits[index].reason != Reason::NoPdsch);
        Some(cause)
    }

    /// With up to 2 bits of HARQ-ACK, PUCCH format 0 or 1 shows an SR without a bit.
    fn sr(&self, bits: RangeInclusive<usize>) -> Option<Cause> {
        self.other_uci(bits, "scheduling requests", "9.2.5.1").filter(|_| self.scheduled.bits.len() > 2)
    }

    fn csi(&self) -> Option<Cause> {
        let report = &self.scheduled.report;
        let bits = usize::from(report.sr_bits) + usize::from(report.csi_bits);
        self.other_uci(bits..=bits, "the report's SR and CSI", "9.2.5.2").filter(|_| report.csi_bits > 0)
    }

    /// Other UCI follows the codebook in the same PUCCH.
    fn other_uci(&self, bits: RangeInclusive<usize>, what: &str, clause: &'static str) -> Option<Cause> {
        let extra = self.length.checked_sub(self.scheduled.bits.len()).filter(|extra| bits.contains(extra))?;
        let text = format!("The count includes {} for {what}, after the codebook.", count(extra, "bit"));
        (self.scheduled.report.channel == Channel::Pucch).then(|| self.cause("other-uci", text, clause, self.scheduled))
    }

    fn lost_grant(&self) -> Option<Cause> {
        let mut report = Some(self.scheduled.report.clone()).filter(|report| report.channel == Channel::Pusch)?;
        (report.channel, report.ul_dai, report.ul_dai_multicast, report.grant) = (Channel::Pucch, vec![], None, None);
        let sent = self.try_with(self.config.clone(), &[], &report)?;
        Some(self.cause("grant-lost", "The uplink grant was lost, so the UE sent on PUCCH.".into(), "9.2.5", &sent))
    }

    fn other_uplink_dais(&self) -> Vec<Cause> {
        let scheduled = &self.scheduled.report;
        let clause =
            if self.config.codebook_of(scheduled.priority) == CodebookType::Dynamic { "9.1.3.2" } else { "9.1.2.2" };
        let try_one = |(field, value): (usize, u8)| {
            let mut report = scheduled.clone();
            let sent_as = std::mem::replace(&mut report.ul_dai[field], value);
            let sent = self.try_with(self.config.clone(), &[], &report)?;
            Some(self.cause(
                "uplink-dai",
                format!("The UE read the uplink DAI as {value}, and not {sent_as}."),
                clause,
                &sent,
            ))
        };
        (0..scheduled.ul_dai.len())
            .flat_map(|field| (0..4).map(move |value| (field, value)))
            .filter_map(try_one)
            .collect()
    }

    /// One DCI too many can wrap the counter DAI, which adds up to four positions.
    fn unlisted_dcis(&self) -> Option<Cause> {
        let extra = self.length.checked_sub(self.scheduled.bits.len())?;
        let positions = self.scheduled.bits.chunk_by(|a, b| (a.part, a.position) == (b.part, b.position));
        let mut counted =
            positions.filter(|bits| matches!(bits[0].part, Part::First | Part::Second | Part::Multicast(_)));
        let width = counted.find(|bits| extra.is_multiple_of(bits.len()) && extra / bits.len() <= 4)?.len();
        let text = format!(
            "The UE counted {} more: it detected a DCI that the file does not list, or read another DAI.",
            count(extra / width, "position")
        );
        Some(Cause { kind: "unlisted-dci", text, clause: "9.1.3.1", events: Vec::new(), reading: None })
    }
}
