//! The `vfio:` transport.

use super::interrupt::Interrupt;
use super::pci::Function;
use super::window::{Region, Window};
use super::{DeviceError, Parts};
use std::boxed::Box;
use std::io;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::path::Path;
use std::sync::Arc;
use std::{format, vec};
use vfio_ioctls::{VfioContainer, VfioDevice, VfioError};
use vmm_sys_util::eventfd::{EFD_CLOEXEC, EFD_NONBLOCK, EventFd};

/// `VFIO_PCI_INTX_IRQ_INDEX`. A BAR's region index is its number.
const INTX: u32 = 0;

pub fn open(function: &Function, bar: u8, offset: u64) -> Result<Parts, DeviceError> {
    let path = function.folder.clone();
    function.bar(bar)?;
    // The lock comes first, since opening resets the function.
    let _lock = function.lock()?;
    if !function.is_bound_to("vfio-pci") {
        return Err(DeviceError::NotBound { path, driver: "vfio-pci" });
    }
    let container = VfioContainer::new(None).map_err(explain)?;
    let device = VfioDevice::new(&path, Arc::new(container), true).map_err(explain)?;
    function.check_decoding()?;
    let (base, size) = (device.get_region_offset(bar.into()), device.get_region_size(bar.into()));
    // The mapping keeps the function open, with or without `device`. It must outlive `device`, whose drop panics if
    // a pending removal gets to go ahead.
    let window = Window::map(&device, &path, Region { base, size: Some(size), ..Region::default() }, offset)?;
    let mut interrupt = None;
    if device.get_irq_info(INTX).is_some_and(|irq| irq.count > 0) {
        let fired = EventFd::new(EFD_NONBLOCK | EFD_CLOEXEC).map_err(DeviceError::Interrupt)?;
        interrupt = Some(Box::new(Intx { device, fired, enabled: false }) as _);
    }
    Ok(Parts { interrupt, window, path, _lock })
}

pub fn explain(error: VfioError) -> DeviceError {
    let advice = match error {
        VfioError::OpenContainer(cause) => return DeviceError::of(Path::new("/dev/vfio/vfio"), cause),
        VfioError::OpenGroup(cause, group) => return DeviceError::of(&Path::new("/dev/vfio").join(group), cause),
        VfioError::GroupViable => "bind every device of its IOMMU group to vfio-pci",
        VfioError::VfioExtension => "load vfio_iommu_type1",
        VfioError::InvalidPath | VfioError::ContainerSetIOMMU(_) => "turn on the IOMMU and its interrupt remapping",
        _ => "see the kernel's log",
    };
    DeviceError::Vfio(format!("{error}; {advice}"))
}

struct Intx {
    device: VfioDevice,
    fired: EventFd,
    /// Enabling writes to configuration space, so it waits until the driver knows that this is a core.
    enabled: bool,
}

impl Interrupt for Intx {
    fn arm(&mut self) -> io::Result<()> {
        if !self.enabled {
            self.device.enable_irq(INTX, vec![&self.fired]).map_err(io::Error::other)?;
            self.enabled = true;
        }
        self.device.unmask_irq(INTX).map_err(io::Error::other)
    }

    #[expect(unsafe_code, reason = "`EventFd` offers only its raw descriptor")]
    fn descriptor(&self) -> BorrowedFd<'_> {
        // SAFETY: `self.fired` owns the descriptor, and keeps it open for as long as `self` is borrowed.
        unsafe { BorrowedFd::borrow_raw(self.fired.as_raw_fd()) }
    }

    fn take(&mut self) -> io::Result<()> {
        self.fired.read().map(drop)
    }
}
