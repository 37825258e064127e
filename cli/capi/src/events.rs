//! A call's arguments, and the fields set before it, as an event.

use crate::codes::Field;
use crate::fields::{Fields, Value};
use harqack_scenario::{OutOfRange, nearest};
use harqack_types::{Config, Dci, Decode, Event, Grant, Invalid, Report, Scs, Tick};

/// The arguments of `harqack_ue_dci`.
pub struct DciArguments {
    pub slot: i64,
    pub cell: i32,
    pub format: i32,
    pub row: i32,
    pub k1: i32,
    pub counter_dai: i32,
    pub total_dai: i32,
    pub harq: i32,
}

/// An event in the making.
pub struct Draft<'a> {
    pub config: &'a Config,
    pub fields: &'a mut Fields,
    /// The time of the latest event that has one, in 960 kHz slots.
    pub now: u64,
}

impl Draft<'_> {
    pub fn dci(&mut self, given: &DciArguments) -> Result<Event, Invalid> {
        let mut dci = Dci::default();
        (dci.cell, dci.slot) = self.in_cell(given.cell, given.slot)?;
        dci.format = Value::of("format", given.format.into())?;
        dci.row = Value::optional("row", given.row)?;
        dci.k1 = Value::of("k1", given.k1.into())?;
        dci.counter_dai = Value::optional("counter_dai", given.counter_dai)?;
        dci.total_dai = Value::optional("total_dai", given.total_dai)?;
        dci.harq = Value::optional("harq", given.harq)?;

        let fields = &mut *self.fields;
        dci.symbol = fields.or_default(Field::Symbol)?;
        dci.duration = fields.optional(Field::Duration)?;
        dci.purpose = fields.or_default(Field::Purpose)?;
        dci.common = fields.or_default(Field::Common)?;
        dci.enabled_tbs = fields.optional(Field::EnabledTbs)?;
        dci.ndi = fields.list(Field::Ndi)?;
        dci.results = fields.list(Field::Results).map(|crcs| fields.results(crcs))?;
        dci.sps = fields.list(Field::Sps)?;
        dci.priority = fields.or_default(Field::Priority)?;
        dci.rnti = fields.optional(Field::Rnti)?;
        dci.feedback = fields.optional(Field::Feedback)?;
        dci.one_shot = fields.or_default(Field::OneShot)?;
        dci.one_shot_index = fields.optional(Field::OneShotIndex)?;
        Ok(Event::Dci(dci))
    }

    pub fn decode(&mut self, cell: i32, harq: i32, crc: i32, second_crc: i32) -> Result<Event, Invalid> {
        let mut decode = Decode::default();
        decode.cell = Value::of("cell", cell.into())?;
        decode.harq = Some(Value::of("harq", harq.into())?);
        let crcs = [Some(bool::of("crc", crc.into())?), bool::optional("second_crc", second_crc)?];
        decode.results = self.fields.results(crcs.into_iter().flatten());
        Ok(Event::Decode(decode))
    }

    pub fn decode_sps(&mut self, slot: i64, cell: i32, sps: i32, crc: i32) -> Result<Event, Invalid> {
        let (mut decode, (cell, slot)) = (Decode::default(), self.in_cell(cell, slot)?);
        (decode.cell, decode.slot) = (cell, Some(slot));
        decode.sps = Some(Value::of("sps", sps.into())?);
        decode.results = self.fields.results([bool::of("crc", crc.into())?]);
        Ok(Event::Decode(decode))
    }

    pub fn report(&mut self, slot: i64) -> Result<Event, Invalid> {
        let (mut report, scs) = (Report::default(), self.config.pucch_scs_khz);
        report.slot = self.unwrap(Field::Sfn, "slot", u64::of("slot", slot)?, scs, self.now)?;
        // A slot that is out of range is refused later, by its own name.
        report.grant = self.grant(scs.slot_start(report.slot.min(1 << 48)))?;

        let fields = &mut *self.fields;
        report.subslot = fields.or_default(Field::Subslot)?;
        report.priority = fields.or_default(Field::Priority)?;
        report.channel = fields.or_default(Field::Channel)?;
        report.ul_dai = fields.list(Field::UlDai)?;
        report.ul_dai_multicast = fields.optional(Field::UlDaiMulticast)?;
        report.sr_bits = fields.or_default(Field::SrBits)?;
        report.csi_bits = fields.or_default(Field::CsiBits)?;
        Ok(Event::Report(report))
    }

    pub fn tick(&mut self, slot: i64) -> Result<Event, Invalid> {
        let slot = self.unwrap(Field::Sfn, "slot", u64::of("slot", slot)?, self.config.pucch_scs_khz, self.now)?;
        Ok(Event::Tick(Tick::new(slot)))
    }

    fn grant(&mut self, report_time: u64) -> Result<Option<Grant>, Invalid> {
        let (key, symbol) = (Field::GrantSlot.key(), self.fields.optional(Field::GrantSymbol)?);
        let Some(slot) = self.fields.optional(Field::GrantSlot)? else {
            let partial = symbol.is_some() || self.fields.optional::<u64>(Field::GrantSfn)?.is_some();
            return if partial { Err(Invalid::new(key, "is missing")) } else { Ok(None) };
        };
        let mut grant = Grant::default();
        grant.slot = self.unwrap(Field::GrantSfn, key, slot, self.config.cells[0].scs_khz, report_time)?;
        grant.symbol = symbol.unwrap_or(0);
        Ok(Some(grant))
    }

    fn in_cell(&mut self, cell: i32, slot: i64) -> Result<(u8, u64), Invalid> {
        let index = u8::of("cell", cell.into())?;
        let missing = || Invalid::new("cell", format_args!("{index} is not configured"));
        let scs = self.config.cell(index).ok_or_else(missing)?.scs_khz;
        Ok((index, self.unwrap(Field::Sfn, "slot", u64::of("slot", slot)?, scs, self.now)?))
    }

    /// Where `frame` is set, `slot` is within it: gives the count nearest to `now`, and none before the first SFN 0.
    fn unwrap(&mut self, frame: Field, key: &str, slot: u64, scs: Scs, now: u64) -> Result<u64, Invalid> {
        let Some(sfn) = self.fields.optional::<u64>(frame)? else { return Ok(slot) };
        nearest(sfn, slot, scs, now).map_err(|part| match part {
            OutOfRange::Sfn(cause) => Invalid::new(frame.key(), cause),
            OutOfRange::Slot(cause) => Invalid::new(key, cause),
        })
    }
}
