//! Turns to NACK the Type-1 occasions of DCIs that came after a PUSCH's uplink grant (9.1.2.2).
//!
//! It logs every Type-1 position, linked to the one before it in the same context. `erase` follows the links back to
//! the grant, four clocks a position, with `busy` high from the next clock.
//!
//! If the log has lost a position, it is taken to be late if the oldest one in the log is.

use crate::base::*;

const DEPTH: usize = 1024;

states! {
    LogState {
        Idle,
        Read,
        Fetch,
        Compare,
        Emit,
    }
}

packed! {
    Link {
        /// Its place among all that have been logged.
        serial: 20,
        valid: bool,
    }

    Logged {
        earlier: Link,
        instant: 21,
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
        pub context: Signal<In, Bits<6>>,
        /// The context's newest position, for `log` or `erase`.
        pub newest: Signal<In, Link>,
        pub log: Signal<In, Bit>,
        /// What `log` makes the newest.
        pub serial: Signal<Out, Bits<20>>,
        pub instant: Signal<In, Bits<21>>,
        pub location: Signal<In, Location>,
        pub width: Signal<In, Bits<5>>,
        pub grant: Signal<In, Grant>,
        pub erase: Signal<In, Bit>,
        pub busy: Signal<Out, Bit>,
        /// A position that had to be erased has left the log.
        pub overrun: Signal<Out, Bit>,
        pub source: Source<Location>,
        entries: Ram<Bits<10>, Logged> = Ram::new(DEPTH),
        state: DFF<LogState>,
        logged: DFF<Bits<20>>,
        link: DFF<Link>,
        gone: DFF<Bit>,
        /// It reads the oldest position instead.
        oldest: DFF<Bit>,
        emitting: DFF<Bit>,
        late: Signal<Local, Bit>,
        overran: DFF<Bit>,
    }
}

impl Logic for AfterGrant {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, logged, link, gone, oldest, emitting, overran);
        clock!(self, clock, entries);
        self.busy.next = self.state.q.val() != LogState::Idle;
        self.overrun.next = self.overran.q.val();
        self.serial.next = self.logged.q.val();
        self.entries.write.next = self.log.val();
        self.entries.write_address.next = self.logged.q.val().get_bits::<10>(0);
        self.entries.write_data.next.earlier = self.newest.val();
        self.entries.write_data.next.instant = self.instant.val();
        self.entries.write_data.next.pucch = self.location.val().pucch.first;
        self.entries.write_data.next.pusch = self.location.val().pusch.first;
        self.entries.write_data.next.width = self.width.val();
        self.entries.write_data.next.both = self.location.val().both;
        if self.log.val() {
            self.logged.d.next = self.logged.q.val() + 1;
        }

        self.entries.read.next = self.state.q.val() == LogState::Read;
        self.entries.read_address.next = self.link.q.val().serial.get_bits::<10>(0);
        if self.oldest.q.val() {
            self.entries.read_address.next = self.logged.q.val().get_bits::<10>(0);
        }
        self.source.valid.next = self.emitting.q.val();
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
        self.late.next = (self.grant.val().instant - self.entries.data.val().instant).get_bit(20);
        match self.state.q.val() {
            LogState::Idle => {
                self.link.d.next = self.newest.val();
                self.oldest.d.next = false;
                if self.erase.val() {
                    self.state.d.next = LogState::Read;
                }
            }
            LogState::Read => {
                self.gone.d.next = (self.logged.q.val() - self.link.q.val().serial).get_bits::<10>(10).any();
                self.state.d.next = LogState::Idle;
                if self.link.q.val().valid {
                    self.state.d.next = LogState::Fetch;
                }
            }
            LogState::Fetch => {
                self.oldest.d.next = self.gone.q.val();
                self.state.d.next = LogState::Compare;
                if self.gone.q.val() && !self.oldest.q.val() {
                    self.state.d.next = LogState::Read;
                }
            }
            LogState::Compare => {
                self.overran.d.next = self.late.val() && self.gone.q.val();
                self.emitting.d.next = self.late.val() && !self.gone.q.val();
                self.state.d.next = LogState::Emit;
            }
            _ => {
                if !self.emitting.q.val() {
                    self.state.d.next = LogState::Idle;
                } else if self.source.ready.val() {
                    self.emitting.d.next = false;
                    self.link.d.next = self.entries.data.val().earlier;
                    self.state.d.next = LogState::Read;
                }
            }
        }
        if !self.grant.val().valid {
            self.overran.d.next = false;
        }
        if self.reset.val() {
            self.state.d.next = LogState::Idle;
            self.emitting.d.next = false;
            self.logged.d.next = 0.into();
        }
    }
}
