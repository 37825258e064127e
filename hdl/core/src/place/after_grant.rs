//! Turns to NACK the Type-1 occasions of DCIs that came after a PUSCH's uplink grant (9.1.2.2).
//!
//! It logs every Type-1 position, linked to the one before it in the same context. `erase` follows the links back to
//! the grant, four clocks a position, with `busy` high from the next clock.
//!
//! A context's newest link is there two clocks after `read`, for `log` or `erase`.

use crate::base::*;

const DEPTH: usize = 1024;

states! {
    LogState {
        Idle,
        Visit,
        Read,
        Emit,
    }
}

packed! {
    Link {
        instant: 21,
        /// Its place among all that have been logged.
        serial: 20,
        valid: bool,
    }

    Logged {
        earlier: Link,
        pucch: 12,
        pusch: 12,
        width: 5,
        both: bool,
    }
}

hardware! {
    pub struct AfterGrant(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub setup: Signal<In, Setup>,
        pub read: Signal<In, Bit>,
        pub context: Signal<In, Bits<6>>,
        /// The context has a Type-1 DCI.
        pub linked: Signal<In, Bit>,
        pub log: Signal<In, Bit>,
        pub instant: Signal<In, Bits<21>>,
        pub location: Signal<In, Location>,
        pub width: Signal<In, Bits<5>>,
        pub grant: Signal<In, Grant>,
        pub erase: Signal<In, Bit>,
        pub busy: Signal<Out, Bit>,
        /// A position that had to be erased has left the log.
        pub overrun: Signal<Out, Bit>,
        pub source: Source<Location>,
        newest: Ram<Bits<6>, Link> = Ram::new(build.open_slots),
        entries: Ram<Bits<10>, Logged> = Ram::new(DEPTH),
        state: DFF<LogState>,
        serial: DFF<Bits<20>>,
        link: DFF<Link>,
        late: DFF<Bit>,
        gone: DFF<Bit>,
        overran: DFF<Bit>,
    }
}

impl Logic for AfterGrant {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, serial, link, late, gone, overran);
        clock!(self, clock, newest, entries);
        self.busy.next = self.state.q.val() != LogState::Idle;
        self.overrun.next = self.overran.q.val();
        self.newest.read.next = self.read.val();
        self.newest.read_address.next = self.context.val();
        self.newest.write.next = self.log.val();
        self.newest.write_address.next = self.context.val();
        self.newest.write_data.next.instant = self.instant.val();
        self.newest.write_data.next.serial = self.serial.q.val();
        self.newest.write_data.next.valid = true;
        self.entries.write.next = self.log.val();
        self.entries.write_address.next = self.serial.q.val().get_bits::<10>(0);
        self.entries.write_data.next.earlier = self.newest.data.val();
        self.entries.write_data.next.earlier.valid = self.linked.val();
        self.entries.write_data.next.pucch = self.location.val().pucch.first;
        self.entries.write_data.next.pusch = self.location.val().pusch.first;
        self.entries.write_data.next.width = self.width.val();
        self.entries.write_data.next.both = self.location.val().both;
        if self.log.val() {
            self.serial.d.next = self.serial.q.val() + 1;
        }

        self.entries.read.next = self.state.q.val() == LogState::Visit;
        self.entries.read_address.next = self.link.q.val().serial.get_bits::<10>(0);
        self.source.valid.next = self.state.q.val() == LogState::Emit;
        self.source.data.next.page = self.context.val();
        self.source.data.next.both = self.entries.data.val().both;
        self.source.data.next.pucch.first = self.entries.data.val().pucch;
        self.source.data.next.pusch.first = self.entries.data.val().pusch;
        self.source.data.next.pucch.width = self.entries.data.val().width;
        self.source.data.next.pusch.width = self.entries.data.val().width;
        if self.setup.val().settings.bundle_pucch {
            self.source.data.next.pucch.width = 1.into();
        }
        if self.setup.val().settings.bundle_pusch {
            self.source.data.next.pusch.width = 1.into();
        }
        match self.state.q.val() {
            LogState::Idle => {
                if self.erase.val() {
                    self.link.d.next = self.newest.data.val();
                    self.state.d.next = LogState::Visit;
                }
            }
            LogState::Visit => {
                self.late.d.next =
                    self.link.q.val().valid && (self.grant.val().instant - self.link.q.val().instant).get_bit(20);
                self.gone.d.next = (self.serial.q.val() - self.link.q.val().serial).get_bits::<10>(10).any();
                self.state.d.next = LogState::Read;
            }
            LogState::Read => {
                self.overran.d.next = self.late.q.val() && self.gone.q.val();
                self.state.d.next = LogState::Idle;
                if self.late.q.val() && !self.gone.q.val() {
                    self.state.d.next = LogState::Emit;
                }
            }
            _ => {
                if self.source.ready.val() {
                    self.link.d.next = self.entries.data.val().earlier;
                    self.state.d.next = LogState::Visit;
                }
            }
        }
        if !self.grant.val().valid {
            self.overran.d.next = false;
        }
        if self.reset.val() {
            self.state.d.next = LogState::Idle;
            self.serial.d.next = 0.into();
        }
    }
}
