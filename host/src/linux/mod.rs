//! A core behind a Linux device file: a PCI BAR in sysfs, UIO, VFIO, or any file that can be mapped.
//!
//! ```no_run
//! use harqack_host::Driver;
//! use harqack_host::linux::Device;
//!
//! let device = Device::open(&"uio:/dev/uio0".parse()?)?;
//! let driver = Driver::open(device)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # SIGBUS
//!
//! The registers are mapped, so an access that the kernel refuses raises SIGBUS and cannot return an error. That
//! happens when a mapped file is truncated, memory decoding is turned off under VFIO, or an Arm SoC gets an AXI
//! error. Signals belong to the application: this module installs no handler.

mod error;
mod file;
mod interrupt;
mod pci;
mod spec;
#[cfg(test)]
mod tests;
mod uio;
// vfio-ioctls builds for nothing else.
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
mod vfio;
mod window;

use crate::Bus;
pub use error::DeviceError;
use harqack_regs::Register;
use interrupt::Interrupt;
use rustix::io::Errno;
pub use spec::{Spec, SpecError};
use spec::{Target, Wait};
use std::boxed::Box;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use window::Window;

/// A function that is removed through sysfs stays mapped and still answers, so one read in this many looks for it.
const READS_PER_CHECK: u64 = 1024;

/// What a transport opens.
struct Parts {
    /// First, so that it is dropped before the mapping.
    interrupt: Option<Box<dyn Interrupt>>,
    window: Window,
    /// A file that is there for as long as the device is.
    path: PathBuf,
    _lock: File,
}

/// The registers of one core, and its interrupt. No other `Device`, in any process, has the same one.
pub struct Device {
    parts: Parts,
    interrupts: u64,
    reads: u64,
    opened: Instant,
}

impl Device {
    /// Locks and maps the device. It touches no register, and binds or enables nothing.
    ///
    /// The kernel resets a PCI function, if it can, when VFIO opens it and again when VFIO closes it.
    pub fn open(spec: &Spec) -> Result<Self, DeviceError> {
        Self::open_in(Path::new("/sys"), spec)
    }

    fn open_in(sysfs: &Path, spec: &Spec) -> Result<Self, DeviceError> {
        let offset = spec.offset;
        if !offset.is_multiple_of(4) {
            return Err(DeviceError::Misaligned { offset });
        }
        let mut parts = match &spec.target {
            Target::Pci { address, bar } => pci::Function::named(sysfs, address)?.open(*bar, offset)?,
            Target::Uio { path, map } => uio::open(sysfs, path, *map, offset)?,
            #[cfg(all(target_os = "linux", target_pointer_width = "64"))]
            Target::Vfio { address, bar } => vfio::open(&pci::Function::named(sysfs, address)?, *bar, offset)?,
            #[cfg(not(all(target_os = "linux", target_pointer_width = "64")))]
            Target::Vfio { .. } => return Err(DeviceError::Vfio("it needs 64-bit Linux; use uio: or pci:".into())),
            Target::Map { path } => file::open_any(sysfs, path, offset)?,
        };
        match spec.wait {
            Some(Wait::Irq) if parts.interrupt.is_none() => return Err(DeviceError::NoInterrupt),
            Some(Wait::Poll) => parts.interrupt = None,
            _ => {}
        }
        Ok(Self { parts, interrupts: 0, reads: 0, opened: Instant::now() })
    }

    /// How many interrupts the kernel has delivered; `None` if the device is polled.
    ///
    /// VFIO also delivers one when the line is high at unmasking, which `/proc/interrupts` does not count.
    pub fn interrupts(&self) -> Option<u64> {
        self.has_interrupt().then_some(self.interrupts)
    }

    fn gone(&self) -> DeviceError {
        DeviceError::Gone { path: self.parts.path.clone() }
    }

    fn check_present(&self) -> Result<(), DeviceError> {
        match self.parts.path.try_exists() {
            Ok(false) => Err(self.gone()),
            _ => Ok(()),
        }
    }
}

impl Bus for Device {
    type Error = DeviceError;

    fn read(&mut self, offset: u32) -> Result<u32, DeviceError> {
        let value = self.parts.window.read(offset)?;
        self.reads += 1;
        // An absent PCI function reads as all ones. So do 32 ACKs, which should not cost a system call.
        if (value == u32::MAX && offset != Register::Codebook.offset()) || self.reads.is_multiple_of(READS_PER_CHECK) {
            self.check_present()?;
        }
        Ok(value)
    }

    fn write(&mut self, offset: u32, value: u32) -> Result<(), DeviceError> {
        self.parts.window.write(offset, value)
    }

    fn now(&mut self) -> Duration {
        self.opened.elapsed()
    }

    fn has_interrupt(&self) -> bool {
        self.parts.interrupt.is_some()
    }

    fn wait_for_interrupt(&mut self, timeout: Duration) -> Result<(), DeviceError> {
        let Some(interrupt) = &mut self.parts.interrupt else { return Ok(()) };
        match interrupt.wait(timeout) {
            Ok(fired) => self.interrupts += u64::from(fired),
            // Removal wakes the sleeper before it deletes the node.
            Err(error) if matches!(Errno::from_io_error(&error), Some(Errno::IO | Errno::INVAL | Errno::NODEV)) => {
                return Err(self.gone());
            }
            Err(error) => return self.check_present().and(Err(DeviceError::Interrupt(error))),
        }
        Ok(())
    }
}
