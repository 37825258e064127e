//! Configuration tables. Each block keeps the fields that it reads, and all copies take the same writes.

use super::trim::{Trim, index_bits};
use super::*;

packed! {
    TableWrite {
        data: 64,
        index: 13,
        table: 5,
        /// The rest holds for two more clocks.
        valid: bool,
    }
}

/// Picks out the writes of some entries of one table, and trims an entry to the build.
#[derive(LogicBlock)]
pub struct TablePort<T: Entry> {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, TableWrite>,
    pub selected: Signal<Out, Bit>,
    pub stored: Signal<In, Bits<64>>,
    pub entry: Signal<Out, T>,
    is_selected: DFF<Bit>,
    number: Constant<Bits<5>>,
    free_bits: Constant<Bits<13>>,
    first: Constant<Bits<13>>,
    kept: Constant<Bits<64>>,
    fixed: Constant<Bits<64>>,
}

impl<T: Entry> TablePort<T> {
    /// For the entries that differ from `first` only in `free_bits`.
    pub fn new(build: &Build, first: usize, free_bits: usize) -> Self {
        let trim = Trim::of(T::TABLE, build);
        Self {
            clock: Signal::default(),
            write: Signal::default(),
            selected: Signal::default(),
            stored: Signal::default(),
            entry: Signal::default(),
            is_selected: DFF::default(),
            number: constant(T::TABLE as usize),
            free_bits: constant(free_bits),
            first: constant(first),
            kept: Constant::new(trim.kept.to_bits()),
            fixed: Constant::new(trim.fixed.to_bits()),
        }
    }
}

impl<T: Entry> Logic for TablePort<T> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, is_selected);
        self.is_selected.d.next = self.write.val().valid
            && (self.write.val().table == self.number.val())
            && ((self.write.val().index & !self.free_bits.val()) == self.first.val());
        self.selected.next = self.is_selected.q.val();
        self.entry.next = ((self.stored.val() & self.kept.val()) | self.fixed.val()).into();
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
    port: TablePort<T>,
    memory: Ram<A, Bits<64>, Bits<13>>,
    /// A table of one entry needs no read.
    single: Constant<Bit>,
    only: DFF<Bits<64>>,
}

impl<A: Synth, T: Entry> FromBuild for Table<A, T> {
    fn from_build(build: &Build) -> Self {
        let bits = index_bits(T::TABLE, build);
        Self {
            clock: Signal::default(),
            write: Signal::default(),
            read: Signal::default(),
            index: Signal::default(),
            entry: Signal::default(),
            port: TablePort::new(build, 0, bits),
            memory: Ram::sparse(bits as u32),
            single: flag(bits == 0),
            only: DFF::default(),
        }
    }
}

impl<A: Synth, T: Entry> Logic for Table<A, T> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, only);
        clock!(self, clock, port, memory);
        self.port.write.next = self.write.val();
        self.memory.write.next = self.port.selected.val();
        self.memory.write_address.next = self.write.val().index;
        self.memory.write_data.next = self.write.val().data;
        self.memory.read.next = self.read.val();
        self.memory.read_address.next = self.index.val();
        if self.port.selected.val() {
            self.only.d.next = self.write.val().data;
        }
        if self.single.val() {
            self.port.stored.next = self.only.q.val();
        } else {
            self.port.stored.next = self.memory.data.val();
        }
        self.entry.next = self.port.entry.val();
    }
}

/// One entry of a table, in registers.
#[derive(LogicBlock)]
pub struct Setting<T: Entry> {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, TableWrite>,
    pub entry: Signal<Out, T>,
    port: TablePort<T>,
    value: DFF<Bits<64>>,
}

impl<T: Entry> Setting<T> {
    pub fn new(build: &Build, index: usize) -> Self {
        Self {
            clock: Signal::default(),
            write: Signal::default(),
            entry: Signal::default(),
            port: TablePort::new(build, index, 0),
            value: DFF::default(),
        }
    }
}

impl<T: Entry> Logic for Setting<T> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, value);
        clock!(self, clock, port);
        self.port.write.next = self.write.val();
        if self.port.selected.val() {
            self.value.d.next = self.write.val().data;
        }
        self.port.stored.next = self.value.q.val();
        self.entry.next = self.port.entry.val();
    }
}
