//! Gives each Type-1 occasion to the first job that asks for it. A second DCI is refused. SPS receptions ask last,
//! and yield in silence.
//!
//! This is the last block that can refuse a probe, so it also gives the first fault among a DCI's probes to all its jobs.
//!
//! One stage.

use crate::base::*;

hardware! {
    pub struct OccasionClaim(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub sink: Sink<Job>,
        pub source: Source<Job>,
        stage: Stage<Job>,
        /// One bit per codebook bit, set at the start of each occasion that is taken.
        taken: Ram<Bits<12>, Bits<32>> = Ram::new(contexts(build) * build.codebook_bits / 32),
        /// By context, the words of `taken` that have been written since it opened.
        written: Ram<Bits<6>, Bits<64>> = Ram::new(contexts(build)),
        job: Signal<Local, Job>,
        arriving_bit: Signal<Local, Bits<11>>,
        arriving_address: Signal<Local, Bits<12>>,
        address: DFF<Bits<12>>,
        /// Loaded a clock after `address`, so that it is a register of its own and can sit beside its memory.
        word_index: DFF<Bits<6>>,
        bit_index: DFF<Bits<5>>,
        claims: DFF<Bit>,
        word_written: DFF<Bit>,
        bit_set: DFF<Bit>,
        refused: Signal<Local, Bit>,
        fault: Signal<Local, Cause>,
        probe_fault: DFF<Cause>,
        last_bit: Constant<Bits<11>> = constant(build.codebook_bits - 1),
        word_bits: Constant<Bits<3>> = constant(clog2(build.codebook_bits / 32)),
        words: Constant<Bits<64>> = ones(build.codebook_bits / 32),
        /// It claims, and its DCI stands.
        takes: DFF<Bit>,
    }
}

impl Logic for OccasionClaim {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, takes);
        dff_setup!(self, clock, address, word_index, bit_index, claims, word_written, bit_set, probe_fault);
        clock!(self, clock, stage, taken, written);
        Sink::<Job>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Job>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.stage.control.next = 0.into();
        self.stage.control.next.skip =
            !(self.sink.data.val().opened || (self.sink.data.val().type1 && self.sink.data.val().feedback));

        // The FDM multicast part counts down from the top. Both parts fit in one codebook, so they never meet.
        self.arriving_bit.next = bit_cast::<11, 32>(self.sink.data.val().place.into()) & self.last_bit.val();
        if self.sink.data.val().fdm {
            self.arriving_bit.next = self.arriving_bit.val() ^ self.last_bit.val();
        }
        self.arriving_address.next = (bit_cast::<12, 6>(self.sink.data.val().context) << self.word_bits.val())
            | bit_cast::<12, 6>(self.arriving_bit.val().get_bits::<6>(5));
        self.taken.read.next = self.stage.read.val();
        self.taken.read_address.next = self.arriving_address.val();
        self.written.read.next = self.stage.read.val();
        self.written.read_address.next = self.sink.data.val().context;
        if self.stage.idle.val() {
            self.address.d.next = self.arriving_address.val();
            self.bit_index.d.next = self.arriving_bit.val().get_bits::<5>(0);
            self.claims.d.next = false;
            self.takes.d.next = false;
        }
        if self.stage.step1.val() {
            self.word_index.d.next = self.address.q.val().get_bits::<6>(0) & self.last_bit.val().get_bits::<6>(5);
        }
        if self.stage.step2.val() {
            self.claims.d.next = (self.job.val().fault == Cause::None)
                && self.job.val().type1
                && self.job.val().leader
                && (self.job.val().kind != JobKind::SpsBit);
            self.takes.d.next = self.claims.d.val()
                && !self.job.val().probe
                && !((self.job.val().pdschs > 1) && self.job.val().dci && (self.probe_fault.q.val() != Cause::None));
            self.word_written.d.next =
                !self.job.val().opened && self.written.data.val().get_bit(self.word_index.q.val().index());
            self.bit_set.d.next = self.taken.data.val().get_bit(self.bit_index.q.val().index());
        }
        self.refused.next = self.claims.q.val() && self.word_written.q.val() && self.bit_set.q.val();

        self.fault.next = self.job.val().fault;
        if self.refused.val() && self.job.val().dci {
            self.fault.next = Cause::OccasionTaken;
        }
        if self.job.val().dci
            && !self.job.val().rebind
            && (self.job.val().pdschs > 1)
            && !(self.job.val().probe && (self.job.val().entry == 0))
            && (self.probe_fault.q.val() != Cause::None)
        {
            self.fault.next = self.probe_fault.q.val();
        }
        if self.stage.leaving.val() && self.job.val().probe {
            self.probe_fault.d.next = self.fault.val();
        }

        self.taken.write.next = self.stage.done.val() && self.takes.q.val();
        self.taken.write_address.next = self.address.q.val();
        self.taken.write_data.next = bit_cast::<32, 1>(true.into()) << self.bit_index.q.val();
        if self.word_written.q.val() {
            self.taken.write_data.next = self.taken.write_data.val() | self.taken.data.val();
        }
        self.written.write.next = self.stage.done.val() && (self.takes.q.val() || self.job.val().opened);
        self.written.write_address.next = self.job.val().context;
        self.written.write_data.next = self.written.data.val();
        if self.job.val().opened {
            self.written.write_data.next = 0.into();
        }
        if self.takes.q.val() {
            self.written.write_data.next =
                self.written.write_data.val().replace_bit(self.word_index.q.val().index(), true);
        }
        self.written.write_data.next = self.written.write_data.val() & self.words.val();

        self.stage.result.next = self.job.val();
        self.stage.result.next.fault = self.fault.val();
        if self.refused.val() {
            self.stage.result.next.feedback = false;
            self.stage.result.next.leader = false;
        }
    }
}
