//! Queues the words written to the `Event` register, so that a host needs to ask for room only now and then.
//!
//! A word is offered four clocks after it is written, or after the one before it is taken. `push` needs `room`.

use crate::base::*;

const DEPTH: usize = 512;

hardware! {
    pub struct EventQueue(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub push: Signal<In, Bit>,
        pub word: Signal<In, Bits<32>>,
        pub room: Signal<Out, Bits<10>>,
        pub empty: Signal<Out, Bit>,
        pub valid: Signal<Out, Bit>,
        pub data: Signal<Out, Bits<32>>,
        pub ready: Signal<In, Bit>,
        memory: Ram<Bits<9>, Bits<32>> = Ram::new(DEPTH),
        head: DFF<Bits<9>>,
        tail: DFF<Bits<9>>,
        free: DFF<Bits<10>>,
        /// The head word's progress through the memory: addressed, read, offered.
        progress: DFF<Bits<3>>,
        popped: Signal<Local, Bit>,
        depth: Constant<Bits<10>> = constant(DEPTH),
    }
}

impl Logic for EventQueue {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, head, tail, free, progress);
        clock!(self, clock, memory);
        self.memory.write.next = self.push.val();
        self.memory.write_address.next = self.tail.q.val();
        self.memory.write_data.next = self.word.val();
        self.memory.read.next = self.progress.q.val().get_bit(0);
        self.memory.read_address.next = self.head.q.val();
        self.room.next = self.free.q.val();
        self.empty.next = self.free.q.val().get_bit(9);
        self.valid.next = self.progress.q.val().get_bit(2);
        self.data.next = self.memory.data.val();
        self.popped.next = self.progress.q.val().get_bit(2) && self.ready.val();

        if self.popped.val() {
            self.head.d.next = self.head.q.val() + 1;
            self.progress.d.next = 0.into();
        } else if self.progress.q.val() == 0 {
            self.progress.d.next = bit_cast::<3, 1>((!self.free.q.val().get_bit(9)).into()) & 1;
        } else if !self.progress.q.val().get_bit(2) {
            self.progress.d.next = self.progress.q.val() << 1;
        }
        if self.push.val() {
            self.tail.d.next = self.tail.q.val() + 1;
        }
        if self.push.val() && !self.popped.val() {
            self.free.d.next = self.free.q.val() - 1;
        } else if self.popped.val() && !self.push.val() {
            self.free.d.next = self.free.q.val() + 1;
        }
        if self.reset.val() {
            self.head.d.next = 0.into();
            self.tail.d.next = 0.into();
            self.free.d.next = self.depth.val();
            self.progress.d.next = 0.into();
        }
    }
}
