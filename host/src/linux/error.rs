//! Why a device cannot be opened or used.

use harqack_regs::WINDOW_BYTES;
use rustix::io::Errno;
use std::io;
use std::path::{Path, PathBuf};
use std::string::String;

/// Why a [`Device`](super::Device) failed. Each message says what to do.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DeviceError {
    /// There is no such device.
    #[error("{} does not exist; check the name, and that the bitstream and the kernel driver are loaded", .path.display())]
    #[non_exhaustive]
    Absent {
        /// What was looked for.
        path: PathBuf,
    },
    /// The device was removed while it was open.
    #[error("{} has disappeared; restore the device and open it again", .path.display())]
    #[non_exhaustive]
    Gone {
        /// Where it was.
        path: PathBuf,
    },
    /// The kernel refused access.
    #[error(
        "no permission to use {}; get read and write access to it, or run as root (under kernel lockdown, use vfio:)",
        .path.display()
    )]
    #[non_exhaustive]
    Permission {
        /// The file.
        path: PathBuf,
    },
    /// Something else has the device open.
    #[error("another process is using the device; stop it first (`fuser -v {}` names it)", .path.display())]
    #[non_exhaustive]
    Busy {
        /// The file that it holds.
        path: PathBuf,
    },
    /// The device has no such BAR or UIO map.
    #[error("{} has no memory region with {option}={index}; choose the one that holds the core", .path.display())]
    #[non_exhaustive]
    NoRegion {
        /// The device.
        path: PathBuf,
        /// `bar` or `map`.
        option: &'static str,
        /// The one asked for.
        index: u8,
    },
    /// The registers do not fit between the offset and the end of the window.
    #[error(
        "the window has {size} bytes, too few for {WINDOW_BYTES} bytes of registers at offset {offset:#x}; \
         check the offset and the BAR or map"
    )]
    #[non_exhaustive]
    WindowTooSmall {
        /// The window's bytes.
        size: u64,
        /// The offset asked for.
        offset: u64,
    },
    /// The offset is not that of a 32-bit word.
    #[error("offset {offset:#x} is not a multiple of 4; give the core's base address within the window, in bytes")]
    #[non_exhaustive]
    Misaligned {
        /// The offset asked for.
        offset: u64,
    },
    /// An access is to no register.
    #[error("{offset:#x} is not the offset of a register; use a multiple of 4 below {WINDOW_BYTES:#x}")]
    #[non_exhaustive]
    NoRegister {
        /// The offset of the access.
        offset: u32,
    },
    /// The kernel will not map the file.
    #[error("cannot map {}: {cause}; check that it is a register window, and that the offset is inside it", .path.display())]
    #[non_exhaustive]
    NotMappable {
        /// The file.
        path: PathBuf,
        /// What the kernel said.
        cause: io::Error,
    },
    /// The PCI function ignores accesses to its BARs.
    #[error("memory decoding is off; turn it on with `setpci -s {address} COMMAND=2:2`")]
    #[non_exhaustive]
    DecodingOff {
        /// The function.
        address: String,
    },
    /// The PCI function's configuration space reads as all ones.
    #[error("{address} does not answer on its link; after loading a bitstream, remove the function and rescan the bus")]
    #[non_exhaustive]
    LinkDown {
        /// The function.
        address: String,
    },
    /// The device does not have the kernel driver that the transport needs.
    #[error("{} does not belong to {driver}; bind the device to it, or use another transport", .path.display())]
    #[non_exhaustive]
    NotBound {
        /// The device.
        path: PathBuf,
        /// The driver that it needs.
        driver: &'static str,
    },
    /// VFIO refused the function.
    #[error("cannot use VFIO: {0}")]
    Vfio(String),
    /// `wait=irq` was asked of a device that has no interrupt.
    #[error("this device has no interrupt; use wait=poll, or uio: or vfio: with the interrupt wired")]
    NoInterrupt,
    /// The interrupt could not be armed or awaited.
    #[error("cannot wait for the interrupt: {0}; check that the device is still bound, or use wait=poll")]
    Interrupt(io::Error),
    /// Any other failure of a file.
    #[error("{}: {cause}", .path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the kernel said.
        cause: io::Error,
    },
}

impl DeviceError {
    /// Sorts a failure of `path` by what the user can do about it.
    pub(super) fn of(path: &Path, cause: impl Into<io::Error>) -> Self {
        let (path, cause) = (path.to_path_buf(), cause.into());
        match Errno::from_io_error(&cause) {
            Some(Errno::NOENT | Errno::NOTDIR | Errno::NODEV | Errno::NXIO) => Self::Absent { path },
            Some(Errno::ACCESS | Errno::PERM | Errno::ROFS) => Self::Permission { path },
            Some(Errno::BUSY | Errno::WOULDBLOCK) => Self::Busy { path },
            _ => Self::Io { path, cause },
        }
    }
}
