//! What a report needs to know of its whole slot: which parts are in use, what the Type-1 fallback test asks
//! (9.1.2), what decides whether an empty Type-2 codebook goes on PUSCH (9.1.3.2), and any Type-3 request (9.1.4).
//!
//! One stage. Probes end here. `summary` follows `inspect` by two clocks.

use super::Inspect;
use crate::base::*;

packed! {
    Summary {
        /// One bit per part.
        used: 32,
        /// Type-1 has a DCI.
        type1_dci: bool,
        /// When it is sent alone; `Never` once there is anything else.
        lone: Lone,
        lone_part: 5,
        lone_pucch: 11,
        lone_pusch: 11,
        /// The first Type-1 part has a PDSCH that is CBG-based or has two transport blocks.
        wide: bool,
        /// Type-2 has a unicast DCI, a multicast DCI, an SPS bit.
        unicast_dci: bool,
        multicast_dci: bool,
        sps: bool,
        one_shot: bool,
        type3: 4,
    }
}

hardware! {
    pub struct SlotSummary(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub sink: Sink<Job>,
        pub source: Source<Job>,
        pub inspect: Signal<In, Inspect>,
        pub summary: Signal<Out, Summary>,
        stage: Stage<Job>,
        summaries: Ram<Bits<6>, Summary> = Ram::new(contexts(build)),
        job: Signal<Local, Job>,
        place: Signal<Local, Place>,
        used: Signal<Local, Bits<32>>,
        fresh: DFF<Bit>,
        stands: DFF<Bit>,
        updated: Signal<Local, Summary>,
        parts: Constant<Bits<32>> = ones(1 << part_bits(build)),
    }
}

impl Logic for SlotSummary {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, fresh, stands);
        clock!(self, clock, stage, summaries);
        Sink::<Job>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Job>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.stage.control.next = 0.into();
        self.stage.control.next.skip =
            !(self.sink.data.val().opened || self.sink.data.val().leader || self.sink.data.val().one_shot);
        self.stage.control.next.swallow = self.job.val().probe;

        self.summaries.read.next = self.stage.read.val();
        self.summaries.read_address.next = self.sink.data.val().context;
        if self.inspect.val().active {
            self.summaries.read_address.next = self.inspect.val().context;
        }
        self.summary.next = self.summaries.data.val();
        self.used.next = self.summaries.data.val().used & self.parts.val();
        if self.stage.step2.val() {
            self.fresh.d.next = self.job.val().opened || !self.used.val().get_bit(self.job.val().part.index());
            self.stands.d.next = (self.job.val().fault == Cause::None) && !self.job.val().probe;
        }

        self.place.next = self.job.val().place;
        self.updated.next = self.summaries.data.val();
        if self.job.val().opened {
            self.updated.next = 0.into();
        }
        if self.stands.q.val() && self.job.val().leader {
            self.updated.next.used =
                (self.updated.val().used | (bit_cast::<32, 1>(true.into()) << self.job.val().part)) & self.parts.val();
            if !self.job.val().type1 {
                if !self.job.val().dci {
                    self.updated.next.sps = true;
                } else if self.job.val().multicast {
                    self.updated.next.multicast_dci = true;
                } else {
                    self.updated.next.unicast_dci = true;
                }
            } else if self.job.val().kind != JobKind::SpsBit {
                self.updated.next.lone = Lone::Never;
                if self.job.val().dci && !self.updated.val().type1_dci {
                    self.updated.next.lone = self.job.val().lone;
                }
                if self.job.val().dci {
                    self.updated.next.type1_dci = true;
                    if !self.job.val().fdm && (self.job.val().cbg.any() || (self.job.val().tbs == 3)) {
                        self.updated.next.wide = true;
                    }
                }
                self.updated.next.lone_part = self.job.val().part;
                self.updated.next.lone_pucch = self.place.val().pucch;
                self.updated.next.lone_pusch = self.place.val().pusch;
            }
        }
        if self.stands.q.val() && self.job.val().one_shot {
            self.updated.next.one_shot = true;
            self.updated.next.type3 = self.job.val().type3;
        }
        self.summaries.write.next = self.stage.done.val() && self.stage.worked.val();
        self.summaries.write_address.next = self.job.val().context;
        self.summaries.write_data.next = self.updated.val();

        self.stage.result.next = self.job.val();
        self.stage.result.next.fresh = self.job.val().leader && self.fresh.q.val();
    }
}
