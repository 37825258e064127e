//! What the driver needs of the hardware.

use core::time::Duration;

/// A way to reach one core: its registers, a clock for timeouts, and optionally its streams or its interrupt.
pub trait Bus {
    /// Why an access failed.
    type Error;

    /// Reads the register at a byte offset.
    fn read(&mut self, offset: u32) -> Result<u32, Self::Error>;

    /// Writes the register at a byte offset.
    fn write(&mut self, offset: u32, value: u32) -> Result<(), Self::Error>;

    /// A clock that never goes back.
    fn now(&mut self) -> Duration;

    /// Whether [`Bus::push`] and [`Bus::pop`] reach the AXI4-Stream ports. If not, the driver uses the registers.
    fn has_streams(&self) -> bool {
        false
    }

    /// Offers words to the event stream. Returns how many it took, which may be none.
    fn push(&mut self, _words: &[u32]) -> Result<usize, Self::Error> {
        Ok(0)
    }

    /// The next word of the codebook stream, if one has come.
    fn pop(&mut self) -> Result<Option<u32>, Self::Error> {
        Ok(None)
    }

    /// Whether [`Bus::wait_for_interrupt`] hears the core's `irq`. If not, the driver polls.
    fn has_interrupt(&self) -> bool {
        false
    }

    /// Re-arms the level interrupt, then sleeps until it fires or `timeout` passes. It may return early.
    fn wait_for_interrupt(&mut self, _timeout: Duration) -> Result<(), Self::Error> {
        Ok(())
    }
}

impl<B: Bus + ?Sized> Bus for &mut B {
    type Error = B::Error;

    fn read(&mut self, offset: u32) -> Result<u32, Self::Error> {
        B::read(self, offset)
    }

    fn write(&mut self, offset: u32, value: u32) -> Result<(), Self::Error> {
        B::write(self, offset, value)
    }

    fn now(&mut self) -> Duration {
        B::now(self)
    }

    fn has_streams(&self) -> bool {
        B::has_streams(self)
    }

    fn push(&mut self, words: &[u32]) -> Result<usize, Self::Error> {
        B::push(self, words)
    }

    fn pop(&mut self) -> Result<Option<u32>, Self::Error> {
        B::pop(self)
    }

    fn has_interrupt(&self) -> bool {
        B::has_interrupt(self)
    }

    fn wait_for_interrupt(&mut self, timeout: Duration) -> Result<(), Self::Error> {
        B::wait_for_interrupt(self, timeout)
    }
}
