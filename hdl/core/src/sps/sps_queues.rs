//! The receptions that await their report: one queue for each configuration, in order of slot. The queues are numbered
//! in order of cell and index, which is the order of their bits (9.1.2).
//!
//! `queue` follows `open` by two clocks, and `reception` and `fate` follow `read`. `guess` follows `guessed` at once.

use super::records::{Fate, Pointers, Queue, QueueAccess, Reception};
use crate::base::*;

/// Queues beyond these share their hints, which only costs their verdicts time.
const HINTS: usize = 32;

packed! {
    /// This memory has room for a field that the one of the receptions has not.
    Rest {
        fate: Fate,
        repeat: 4,
    }
}

hardware! {
    pub struct SpsQueues(build) {
        pub clock: Signal<In, Clock>,
        pub tables: Signal<In, TableWrite>,
        pub sweep: Signal<In, Sweep>,
        pub access: Signal<In, QueueAccess>,
        /// The queue that a hint or `close` is for.
        pub written: Signal<In, Bits<7>>,
        pub close: Signal<In, Bit>,
        /// They are zero during the sweep.
        pub closed: Signal<In, Pointers>,
        pub put: Signal<In, Bit>,
        pub stored: Signal<In, Reception>,
        pub queue: Signal<Out, Queue>,
        pub reception: Signal<Out, Reception>,
        pub fate: Signal<Out, Fate>,
        pub guessed: Signal<In, Bits<7>>,
        pub guess: Signal<Out, Bits<9>>,
        places: Table<Bits<7>, SpsQueue>,
        pointers: Ram<Bits<7>, Pointers> = Ram::new(queues(build)),
        hints: LutRam<Bits<7>, Bits<9>> = LutRam::new(queues(build).min(HINTS)),
        receptions: Ram<Bits<11>, Reception> = Ram::new(build.sps_receptions()),
        fates: Ram<Bits<11>, Rest> = Ram::new(build.sps_receptions()),
        place_bits: Constant<Bits<9>> = constant(below(longest_queue(build))),
    }
}

impl Logic for SpsQueues {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, places, pointers, hints, receptions, fates);
        self.places.write.next = self.tables.val();
        self.places.read.next = self.access.val().open;
        self.places.index.next = self.access.val().queue;
        self.pointers.read.next = self.access.val().open;
        self.pointers.read_address.next = self.access.val().queue;
        self.pointers.write.next = self.close.val();
        self.pointers.write_address.next = self.written.val();
        self.pointers.write_data.next = self.closed.val();
        self.queue.next.places = self.places.entry.val();
        self.queue.next.pointers = self.pointers.data.val();
        self.hints.read_address.next = self.guessed.val();
        self.hints.write.next = self.access.val().hint;
        self.hints.write_data.next = (self.access.val().address.get_bits::<9>(0) + 1) & self.place_bits.val();
        self.guess.next = self.hints.data.val();
        if self.sweep.val().active {
            self.pointers.write.next = true;
            self.pointers.write_address.next = self.sweep.val().index.get_bits::<7>(0);

            self.hints.write.next = true;
            self.hints.write_data.next = 0.into();
        }
        self.hints.write_address.next = self.pointers.write_address.val();

        self.receptions.read.next = self.access.val().read;
        self.receptions.read_address.next = self.access.val().address;
        self.receptions.write.next = self.put.val();
        self.receptions.write_address.next = self.access.val().address;
        self.receptions.write_data.next = self.stored.val();
        self.reception.next = self.receptions.data.val();
        self.fates.read.next = self.access.val().read;
        self.fates.read_address.next = self.access.val().address;
        self.fates.write.next = self.access.val().write;
        self.fates.write_address.next = self.access.val().address;
        self.fates.write_data.next.fate = self.access.val().fate;
        self.fates.write_data.next.repeat = self.fates.data.val().repeat;
        if self.put.val() {
            self.fates.write_data.next.repeat = self.stored.val().repeat;
        }
        self.fate.next = self.fates.data.val().fate;
        self.reception.next.repeat = self.fates.data.val().repeat;
    }
}
