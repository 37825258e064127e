//! What a report needs to know of its whole slot: which parts are in use, what the Type-1 fallback test asks
//! (9.1.2), what decides whether an empty Type-2 codebook goes on PUSCH (9.1.3.2), and any Type-3 request (9.1.4).
//!
//! `summary` follows `read` by two clocks, and is empty for a context that is `fresh`. `commit` adds the job to it.

use super::Job;
use super::occasion_claim::Marks;
use crate::base::*;

packed! {
    Summary {
        /// One bit per part.
        used: 32,
        /// Type-1 has a DCI.
        type1_dci: bool,
        /// When it is sent alone; `Never` once there is another.
        lone: Lone,
        lone_fdm: bool,
        lone_pucch: 12,
        lone_pusch: 12,
        /// The first Type-1 part has a PDSCH that is CBG-based or has two transport blocks.
        wide: bool,
        /// Type-2 has a unicast DCI, and a multicast one.
        unicast_dci: bool,
        multicast_dci: bool,
        /// A position was past its part's memory.
        too_long: bool,
        one_shot: OneShot,
        /// Type-1's newest position in `after_grant`, and its rows in `occasion_claim`.
        newest: 20,
        marks: Marks,
    }
}

hardware! {
    pub struct SlotSummary(build) {
        pub clock: Signal<In, Clock>,
        pub read: Signal<In, Bit>,
        pub context: Signal<In, Bits<6>>,
        pub fresh: Signal<In, Bit>,
        pub summary: Signal<Out, Summary>,
        pub commit: Signal<In, Bit>,
        pub job: Signal<In, Job>,
        pub location: Signal<In, Location>,
        pub serial: Signal<In, Bits<20>>,
        pub marks: Signal<In, Marks>,
        /// The job has no fault and is no probe; or it overflows.
        pub stands: Signal<In, Bit>,
        pub overflows: Signal<In, Bit>,
        summaries: Ram<Bits<6>, Summary> = Ram::new(build.open_slots),
        updated: Signal<Local, Summary>,
        parts: Constant<Bits<32>> = ones(parts(build)),
    }
}

impl Logic for SlotSummary {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, summaries);
        self.summaries.read.next = self.read.val();
        self.summaries.read_address.next = self.context.val();
        self.updated.next = self.summaries.data.val();
        if self.fresh.val() {
            self.updated.next.used = 0.into();
            self.updated.next.type1_dci = false;
            self.updated.next.lone = Lone::Never;
            self.updated.next.wide = false;
            self.updated.next.unicast_dci = false;
            self.updated.next.multicast_dci = false;
            self.updated.next.too_long = false;
            self.updated.next.one_shot.valid = false;
        }
        self.summary.next = self.updated.val();

        self.updated.next.marks = self.marks.val();
        if self.overflows.val() {
            self.updated.next.too_long = true;
        }
        if self.stands.val() && self.job.val().leader {
            self.updated.next.used = (self.updated.val().used
                | (bit_cast::<32, 1>(true.into()) << self.job.val().destination.part))
                & self.parts.val();
            if self.job.val().destination.type1 {
                self.updated.next.lone = Lone::Never;
                if !self.updated.val().type1_dci {
                    self.updated.next.lone = self.job.val().destination.lone;
                }
                self.updated.next.type1_dci = true;
                self.updated.next.newest = self.serial.val();
                self.updated.next.lone_fdm = self.job.val().destination.fdm;
                self.updated.next.lone_pucch = self.location.val().pucch.first;
                self.updated.next.lone_pusch = self.location.val().pusch.first;
                if !self.job.val().destination.fdm
                    && (self.job.val().pdsch.cbg.any() || (self.job.val().pdsch.tbs == 3))
                {
                    self.updated.next.wide = true;
                }
            } else if self.job.val().destination.multicast {
                self.updated.next.multicast_dci = true;
            } else {
                self.updated.next.unicast_dci = true;
            }
        }
        if self.stands.val() && self.job.val().one_shot.valid {
            self.updated.next.one_shot = self.job.val().one_shot;
        }
        self.summaries.write.next = self.commit.val();
        self.summaries.write_address.next = self.context.val();
        self.summaries.write_data.next = self.updated.val();
    }
}
