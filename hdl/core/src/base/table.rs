//! Configuration tables. Each block keeps a copy of those that it reads, and all copies take the same writes.

use super::*;

packed! {
    TableWrite {
        data: 64,
        index: 13,
        table: 5,
        /// The rest holds for one more clock.
        valid: bool,
    }
}

/// A table whose `entry` follows two clocks after `read`, and then holds.
#[derive(LogicBlock)]
pub struct Table<A: Synth, T: Entry> {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, TableWrite>,
    pub read: Signal<In, Bit>,
    pub index: Signal<In, A>,
    pub entry: Signal<Out, T>,
    memory: Ram<A, T, Bits<13>>,
    selected: DFF<Bit>,
    number: Constant<Bits<5>>,
}

impl<A: Synth, T: Entry> FromBuild for Table<A, T> {
    fn from_build(build: &Build) -> Self {
        Self {
            clock: Signal::default(),
            write: Signal::default(),
            read: Signal::default(),
            index: Signal::default(),
            entry: Signal::default(),
            memory: Ram::new(T::TABLE.depth(build)),
            selected: DFF::default(),
            number: constant(T::TABLE as usize),
        }
    }
}

impl<A: Synth, T: Entry> Logic for Table<A, T> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, memory, selected);
        self.selected.d.next = self.write.val().valid && (self.write.val().table == self.number.val());
        self.memory.write.next = self.selected.q.val();
        self.memory.write_address.next = self.write.val().index;
        self.memory.write_data.next = self.write.val().data.into();
        self.memory.read.next = self.read.val();
        self.memory.read_address.next = self.index.val();
        self.entry.next = self.memory.data.val();
    }
}

/// One entry of a table, in registers.
#[derive(LogicBlock)]
pub struct Setting<T: Entry> {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, TableWrite>,
    pub entry: Signal<Out, T>,
    value: DFF<T>,
    selected: DFF<Bit>,
    number: Constant<Bits<5>>,
    index: Constant<Bits<1>>,
}

impl<T: Entry> Setting<T> {
    pub fn new(index: usize) -> Self {
        Self {
            clock: Signal::default(),
            write: Signal::default(),
            entry: Signal::default(),
            value: DFF::default(),
            selected: DFF::default(),
            number: constant(T::TABLE as usize),
            index: constant(index),
        }
    }
}

impl<T: Entry> Logic for Setting<T> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, value, selected);
        self.selected.d.next = self.write.val().valid && (self.write.val().table == self.number.val());
        self.entry.next = self.value.q.val();
        if self.selected.q.val() && (bit_cast::<1, 13>(self.write.val().index) == self.index.val()) {
            self.value.d.next = self.write.val().data.into();
        }
    }
}
