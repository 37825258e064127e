//! Device files: opening, locking, and the `map:` transport.

use super::pci::Function;
use super::window::{Region, Window};
use super::{DeviceError, Parts, spec, uio};
use rustix::fs::{FlockOperation, Mode, OFlags, flock, major, minor};
use std::format;
use std::fs::File;
use std::io;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::Path;

/// Opens a file to read and write, without blocking.
pub fn open(path: &Path) -> Result<File, DeviceError> {
    // With `SYNC`, /dev/mem maps uncached.
    let flags = OFlags::RDWR | OFlags::SYNC | OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
    rustix::fs::open(path, flags, Mode::empty()).map(File::from).map_err(|errno| DeviceError::of(path, errno))
}

/// Holds `file` against every other process until it is closed.
pub fn lock(file: File, path: &Path) -> Result<File, DeviceError> {
    flock(&file, FlockOperation::NonBlockingLockExclusive).map_err(|errno| DeviceError::of(path, errno))?;
    Ok(file)
}

/// Locks the PCI function that a node belongs to, or else the node.
pub fn claim(function: Option<&Function>, path: &Path) -> Result<File, DeviceError> {
    let Some(function) = function else { return lock(open(path)?, path) };
    let lock = function.lock()?;
    function.check_decoding()?;
    Ok(lock)
}

/// Maps any file. One that is a BAR or a UIO node under another name gets that transport's lock and layout.
pub fn open_any(sysfs: &Path, path: &Path, offset: u64) -> Result<Parts, DeviceError> {
    let real = path.canonicalize().map_err(|error| DeviceError::of(path, error))?;
    let bar = spec::numbered(&real, "resource").and_then(|bar| u8::try_from(bar).ok());
    if let Some((function, bar)) = real.parent().and_then(Function::at).zip(bar) {
        return function.open(bar, offset);
    }
    if uio::class(sysfs, &real).is_some() {
        return Ok(Parts { interrupt: None, ..uio::open(sysfs, path, 0, offset)? });
    }
    let metadata = real.metadata().map_err(|error| DeviceError::of(path, error))?;
    let function = if metadata.file_type().is_char_device() {
        let node = metadata.rdev() as rustix::fs::Dev;
        Function::at(&sysfs.join(format!("dev/char/{}:{}/device", major(node), minor(node))))
    } else if metadata.is_file() {
        None
    } else {
        let cause = io::Error::other("it is neither a character device nor a regular file");
        return Err(DeviceError::NotMappable { path: path.into(), cause });
    };
    let _lock = claim(function.as_ref(), path)?;
    let region = Region { size: metadata.is_file().then_some(metadata.len()), ..Region::default() };
    let window = Window::map(&open(path)?, path, region, offset)?;
    Ok(Parts { interrupt: None, window, path: real, _lock })
}
