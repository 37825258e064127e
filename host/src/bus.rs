//! What the driver needs of the hardware.

use core::time::Duration;

/// A way to reach one core: its registers, a clock for timeouts, and optionally its two streams.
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
}
