//! The mapped registers.

use super::DeviceError;
use harqack_regs::WINDOW_BYTES;
use memmap2::{MmapOptions, MmapRaw};
use std::io::ErrorKind;
use std::os::fd::AsRawFd;
use std::path::Path;

/// Where a transport's window is.
#[derive(Clone, Copy, Default)]
pub struct Region {
    /// Its offset for `mmap`.
    pub base: u64,
    /// Bytes between that and the window, which need not start on a page.
    pub lead: u64,
    /// Its bytes, where the kernel tells.
    pub size: Option<u64>,
    /// `base` selects the region and is not an address, so the mapping has to start there.
    pub from_base: bool,
}

/// [`WINDOW_BYTES`] of device memory. No reference into it is ever made.
pub struct Window {
    map: MmapRaw,
    /// Where the registers start in the mapping.
    start: usize,
}

impl Window {
    /// Maps the registers at `offset` in a region of `file`.
    pub fn map(file: &impl AsRawFd, path: &Path, region: Region, offset: u64) -> Result<Self, DeviceError> {
        // A window of unknown size still ends where file offsets do.
        let size = region.size.unwrap_or(i64::MAX as u64);
        let too_small = || DeviceError::WindowTooSmall { size, offset };
        offset.checked_add(WINDOW_BYTES as u64).filter(|&end| end <= size).ok_or_else(too_small)?;
        let place = region.lead + offset;
        if !place.is_multiple_of(4) {
            return Err(DeviceError::Misaligned { offset: place });
        }
        let (from, start) = if region.from_base { (region.base, place) } else { (region.base + place, 0) };
        let length = usize::try_from(start + WINDOW_BYTES as u64).map_err(|_| too_small())?;
        match MmapOptions::new().offset(from).len(length).map_raw(file) {
            Ok(map) => Ok(Self { map, start: length - WINDOW_BYTES }),
            Err(cause) if cause.kind() == ErrorKind::PermissionDenied => Err(DeviceError::of(path, cause)),
            Err(cause) => Err(DeviceError::NotMappable { path: path.into(), cause }),
        }
    }

    fn register(&self, offset: u32) -> Result<*mut u32, DeviceError> {
        if offset >= WINDOW_BYTES as u32 || !offset.is_multiple_of(4) {
            return Err(DeviceError::NoRegister { offset });
        }
        Ok(self.map.as_mut_ptr().wrapping_add(self.start + offset as usize).cast())
    }

    #[expect(unsafe_code, reason = "MMIO")]
    pub fn read(&self, offset: u32) -> Result<u32, DeviceError> {
        let register = self.register(offset)?;
        // SAFETY: `map` and `register` have checked that it is an aligned word of the mapping, which `self` owns.
        Ok(u32::from_le(unsafe { register.read_volatile() }))
    }

    #[expect(unsafe_code, reason = "MMIO")]
    pub fn write(&mut self, offset: u32, value: u32) -> Result<(), DeviceError> {
        let register = self.register(offset)?;
        // SAFETY: as in `read`, and the mapping is writable.
        unsafe { register.write_volatile(value.to_le()) };
        Ok(())
    }
}
