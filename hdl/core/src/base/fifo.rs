//! A short queue. Its head is at `data` one clock after `push`. The user keeps `level` within its depth.

use super::*;

#[derive(LogicBlock)]
pub struct Fifo<T: Synth> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub push: Signal<In, Bit>,
    pub entry: Signal<In, T>,
    pub valid: Signal<Out, Bit>,
    pub data: Signal<Out, T>,
    /// Takes the head, if there is one.
    pub pop: Signal<In, Bit>,
    pub level: Signal<Out, Bits<6>>,
    memory: LutRam<Bits<5>, T>,
    /// These count up to twice the depth.
    head: DFF<Bits<6>>,
    tail: DFF<Bits<6>>,
    count_bits: Constant<Bits<6>>,
}

impl<T: Synth> Fifo<T> {
    /// `depth` is a power of two up to 32.
    pub fn new(depth: usize) -> Self {
        Self {
            clock: Signal::default(),
            reset: Signal::default(),
            push: Signal::default(),
            entry: Signal::default(),
            valid: Signal::default(),
            data: Signal::default(),
            pop: Signal::default(),
            level: Signal::default(),
            memory: LutRam::new(depth),
            head: DFF::default(),
            tail: DFF::default(),
            count_bits: constant(2 * depth - 1),
        }
    }
}

impl<T: Synth> Logic for Fifo<T> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, head, tail);
        clock!(self, clock, memory);
        self.memory.read_address.next = self.head.q.val().get_bits::<5>(0);
        self.memory.write.next = self.push.val();
        self.memory.write_address.next = self.tail.q.val().get_bits::<5>(0);
        self.memory.write_data.next = self.entry.val();
        self.valid.next = self.head.q.val() != self.tail.q.val();
        self.data.next = self.memory.data.val();
        self.level.next = (self.tail.q.val() - self.head.q.val()) & self.count_bits.val();
        if self.push.val() {
            self.tail.d.next = (self.tail.q.val() + 1) & self.count_bits.val();
        }
        if self.pop.val() && self.valid.val() {
            self.head.d.next = (self.head.q.val() + 1) & self.count_bits.val();
        }
        if self.reset.val() {
            self.head.d.next = 0.into();
            self.tail.d.next = 0.into();
        }
    }
}
