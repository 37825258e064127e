//! The `uio:` transport, for a platform device or `uio_pci_generic`.

use super::interrupt::Interrupt;
use super::pci::{self, Function};
use super::window::{Region, Window};
use super::{DeviceError, Parts, file, spec};
use rustix::io::Errno;
use std::boxed::Box;
use std::format;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::path::{Path, PathBuf};

/// The sysfs folder of a UIO node.
pub fn class(sysfs: &Path, node: &Path) -> Option<PathBuf> {
    Some(sysfs.join(format!("class/uio/uio{}", spec::numbered(node, "uio")?))).filter(|folder| folder.exists())
}

pub fn open(sysfs: &Path, path: &Path, map: u8, offset: u64) -> Result<Parts, DeviceError> {
    let real = path.canonicalize().map_err(|error| DeviceError::of(path, error))?;
    let class = class(sysfs, &real).ok_or_else(|| DeviceError::NotBound { path: path.into(), driver: "UIO" })?;
    let attribute = |name: &str| spec::number(&fs::read_to_string(class.join(format!("maps/map{map}/{name}"))).ok()?);
    let size =
        attribute("size").ok_or_else(|| DeviceError::NoRegion { path: path.into(), option: "map", index: map })?;
    let lead = attribute("offset").unwrap_or(0);
    let base = u64::from(map) * rustix::param::page_size() as u64;

    // The lock comes first: closing a node of `uio_pci_generic` turns off bus mastering under its other user.
    let function = Function::at(&class.join("device"));
    let _lock = file::claim(function.as_ref(), path)?;
    let node = file::open(path)?;
    let region = Region { base, lead, size: Some(size.saturating_sub(lead)), from_base: true };
    let window = Window::map(&node, path, region, offset)?;

    let config = function.filter(|function| function.is_bound_to("uio_pci_generic")).map(|function| function.config());
    let mut line = Line { node, intx: config.map(|path| (path, None)) };
    // A node with no interrupt refuses to be read.
    let wired = !line.take().is_err_and(|error| Errno::from_io_error(&error) == Some(Errno::IO));
    Ok(Parts { interrupt: wired.then(|| Box::new(line) as _), window, path: real, _lock })
}

pub struct Line {
    pub node: File,
    /// Under `uio_pci_generic`, the function's configuration space. Polling needs no right to write it, so it is
    /// opened at the first wait.
    pub intx: Option<(PathBuf, Option<File>)>,
}

impl Interrupt for Line {
    fn arm(&mut self) -> io::Result<()> {
        match &mut self.intx {
            Some((_, Some(config))) => pci::unmask_intx(config),
            Some((path, config)) => pci::unmask_intx(config.insert(file::open(path).map_err(io::Error::other)?)),
            None => match self.node.write_all(&1u32.to_ne_bytes()) {
                // This kernel driver never masks.
                Err(error) if Errno::from_io_error(&error) == Some(Errno::NOSYS) => Ok(()),
                other => other,
            },
        }
    }

    fn descriptor(&self) -> BorrowedFd<'_> {
        self.node.as_fd()
    }

    fn take(&mut self) -> io::Result<()> {
        self.node.read_exact(&mut [0; 4])
    }
}
