//! A PCI function in sysfs, and the `pci:` transport.

use super::window::{Region, Window};
use super::{DeviceError, Parts, file, spec};
use std::format;
use std::fs::{self, File};
use std::io;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::string::String;
use std::vec::Vec;

/// The Command register's place in configuration space, and two of its bits.
const COMMAND: u64 = 4;
const MEMORY_SPACE: u16 = 1 << 1;
const INTERRUPT_DISABLE: u16 = 1 << 10;
/// The kernel's flag for a memory BAR.
const IORESOURCE_MEM: u64 = 0x200;

pub struct Function {
    pub folder: PathBuf,
    address: String,
}

impl Function {
    pub fn named(sysfs: &Path, address: &str) -> Result<Self, DeviceError> {
        let folder = sysfs.join("bus/pci/devices").join(address);
        folder.metadata().map_err(|error| DeviceError::of(&folder, error))?;
        Ok(Self { folder, address: address.into() })
    }

    /// The function that a sysfs folder is, if it is one.
    pub fn at(folder: &Path) -> Option<Self> {
        let folder = folder.canonicalize().ok()?;
        let address = spec::pci_address(folder.file_name()?.to_str()?)?;
        folder.join("config").exists().then_some(Self { folder, address })
    }

    pub fn config(&self) -> PathBuf {
        self.folder.join("config")
    }

    /// The lock is on `config`, which the function has under every driver and any user may read.
    pub fn lock(&self) -> Result<File, DeviceError> {
        let path = self.config();
        file::lock(File::open(&path).map_err(|error| DeviceError::of(&path, error))?, &path)
    }

    pub fn is_bound_to(&self, driver: &str) -> bool {
        self.folder.join("driver").read_link().is_ok_and(|link| link.ends_with(driver))
    }

    pub fn check_decoding(&self) -> Result<(), DeviceError> {
        let (path, address) = (self.config(), self.address.clone());
        match File::open(&path).and_then(|config| command(&config)).map_err(|error| DeviceError::of(&path, error))? {
            u16::MAX => Err(DeviceError::LinkDown { address }),
            command if command & MEMORY_SPACE == 0 => Err(DeviceError::DecodingOff { address }),
            _ => Ok(()),
        }
    }

    /// The address and size of a memory BAR.
    pub fn bar(&self, index: u8) -> Result<(u64, u64), DeviceError> {
        let path = self.folder.join("resource");
        let table = fs::read_to_string(&path).map_err(|error| DeviceError::of(&path, error))?;
        let line = table.lines().nth(index.into()).unwrap_or_default();
        match line.split_whitespace().filter_map(spec::number).collect::<Vec<_>>()[..] {
            [first, last, flags] if flags & IORESOURCE_MEM != 0 && last > first => Ok((first, last - first + 1)),
            _ => Err(DeviceError::NoRegion { path: self.folder.clone(), option: "bar", index }),
        }
    }

    /// Maps `resourceN`.
    pub fn open(&self, bar: u8, offset: u64) -> Result<Parts, DeviceError> {
        let (address, size) = self.bar(bar)?;
        let path = self.folder.join(format!("resource{bar}"));
        let _lock = file::claim(Some(self), &path)?;
        // The file starts at the page that holds the BAR.
        let lead = address % rustix::param::page_size() as u64;
        let region = Region { lead, size: Some(size), ..Region::default() };
        let window = Window::map(&file::open(&path)?, &path, region, offset)?;
        Ok(Parts { interrupt: None, window, path, _lock })
    }
}

fn command(config: &File) -> io::Result<u16> {
    let mut bytes = [0; 2];
    config.read_exact_at(&mut bytes, COMMAND)?;
    Ok(u16::from_le_bytes(bytes))
}

/// Lets the function raise INTx again.
pub fn unmask_intx(config: &File) -> io::Result<()> {
    match command(config)? {
        command if command & INTERRUPT_DISABLE == 0 => Ok(()),
        command => config.write_all_at(&(command & !INTERRUPT_DISABLE).to_le_bytes(), COMMAND),
    }
}
