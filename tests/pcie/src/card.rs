//! A conventional PCI function: the core's AXI4-Lite port at the start of BAR0, and its `irq` on INTA.

use harqack_host::Bus;
use harqack_sim::Variant;
use harqack_sim::verilated::{BusError, Core};
use std::io;

/// One page, the least that VFIO maps.
const BAR_BYTES: u32 = 4096;
/// Clocks before each access. They are few, so that a driver has to wait for its codebooks.
const ACCESS_CLOCKS: u32 = 4;
/// Clocks for each spell in which the guest makes no access.
const FREE_CLOCKS: u32 = 500;

// Words of the type 0 configuration header, and their bits.
const ID: usize = 0;
const COMMAND_STATUS: usize = 1;
const CLASS: usize = 2;
const BAR0: usize = 4;
const INTERRUPT: usize = 15;
const MEMORY_SPACE: u32 = 1 << 1;
const BUS_MASTER: u32 = 1 << 2;
const INTERRUPT_DISABLE: u32 = 1 << 10;
const INTERRUPT_STATUS: u32 = 1 << 19;

pub struct Card {
    core: Core,
    command: u32,
    bar: u32,
    interrupt_line: u32,
}

/// The bits of a configuration word that an access covers, and the first of them.
fn lanes(offset: u32, size: u32) -> (u32, u32) {
    let shift = 8 * (offset % 4);
    ((u32::MAX >> (32 - 8 * size.clamp(1, 4))) << shift, shift)
}

/// What a bridge makes of an AXI error: a read gives all ones, and a write is lost.
fn completion(answer: Result<u32, BusError>) -> io::Result<u32> {
    match answer {
        Err(BusError::Refused(_)) => Ok(u32::MAX),
        answer => answer.map_err(io::Error::other),
    }
}

impl Card {
    pub fn new() -> Self {
        Self { core: Core::new(Variant::Default, 1), command: 0, bar: 0, interrupt_line: 0 }
    }

    pub fn reset(&mut self) {
        self.core.reset();
        (self.command, self.bar, self.interrupt_line) = (0, 0, 0);
    }

    fn config_word(&mut self, index: usize) -> u32 {
        match index {
            ID => 0x4851_1234, // QEMU's vendor ID, and a device that no kernel driver claims.
            COMMAND_STATUS if self.irq() => self.command | INTERRUPT_STATUS,
            COMMAND_STATUS => self.command,
            CLASS => 0x1180_0000, // A signal processing controller.
            BAR0 => self.bar,
            INTERRUPT => 0x100 | self.interrupt_line, // Pin A.
            _ => 0,
        }
    }

    pub fn config_read(&mut self, offset: u32, size: u32) -> u32 {
        let (mask, shift) = lanes(offset, size);
        (self.config_word(offset as usize / 4) & mask) >> shift
    }

    pub fn config_write(&mut self, offset: u32, size: u32, value: u32) {
        let (index, (mask, shift)) = (offset as usize / 4, lanes(offset, size));
        let word = (self.config_word(index) & !mask) | ((value << shift) & mask);
        match index {
            COMMAND_STATUS => self.command = word & (MEMORY_SPACE | BUS_MASTER | INTERRUPT_DISABLE),
            BAR0 => self.bar = word & !(BAR_BYTES - 1),
            INTERRUPT => self.interrupt_line = word & 0xff,
            _ => {}
        }
    }

    pub fn bar_read(&mut self, address: u32) -> io::Result<u32> {
        self.run(ACCESS_CLOCKS);
        completion(self.core.read(address % BAR_BYTES))
    }

    pub fn bar_write(&mut self, address: u32, value: u32) -> io::Result<()> {
        self.run(ACCESS_CLOCKS);
        completion(self.core.write(address % BAR_BYTES, value).map(|()| 0)).map(drop)
    }

    pub fn run_freely(&mut self) {
        self.run(FREE_CLOCKS);
    }

    fn run(&mut self, clocks: u32) {
        (0..clocks).for_each(|_| _ = self.core.clock());
    }

    fn irq(&mut self) -> bool {
        self.core.model().ports.irq
    }

    /// The level of INTA.
    pub fn intx(&mut self) -> bool {
        self.irq() && self.command & INTERRUPT_DISABLE == 0
    }
}
