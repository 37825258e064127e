//! A core in hardware behind the host driver.

use super::{Failure, Measured};
use harqack_host::Driver;
use harqack_host::linux::{Device, Spec};
use std::fmt::Display;
use std::time::Duration;

/// The long help of `--device`.
pub const HELP: &str = "\
The core in hardware, as one of:
  pci:BDF[,bar=N]        a PCI BAR through sysfs
  uio:/dev/uioN[,map=N]  UIO, on an SoC or with uio_pci_generic
  vfio:BDF[,bar=N]       a PCI function that is bound to vfio-pci
  map:PATH               an XDMA user node, or any file that can be mapped
Each also takes ,offset=N for the core's place in the window, and ,wait=poll or ,wait=irq
[default: irq where there is one]";

/// The flags that name a device. They rule out the simulation's build flags.
#[derive(Debug, clap::Args)]
#[group(id = "hardware")]
pub struct Args {
    /// The core in hardware: pci:BDF, uio:/dev/uioN, vfio:BDF or map:PATH
    #[arg(long, value_name = "SPEC", long_help = HELP, conflicts_with = "sizes", help_heading = "Hardware")]
    pub device: Option<Spec>,
    /// How long to wait for any one answer of the device
    #[arg(long, value_name = "SECONDS", default_value = "1", value_parser = seconds, requires = "device", help_heading = "Hardware")]
    timeout: Duration,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected seconds above 0, such as 0.5")
}

impl Args {
    /// Checks that `--backend`, if it is given, agrees: `wanted` is whether it names the device.
    pub fn check(&self, wanted: Option<bool>) -> Result<(), Failure> {
        match (wanted, &self.device) {
            (Some(true), None) => Err(Failure::Fatal("--backend device needs --device SPEC".into())),
            (Some(false), Some(_)) => Err(Failure::Fatal("--device needs --backend device, or no --backend".into())),
            _ => Ok(()),
        }
    }

    /// The core that `--device` names, if it is given. Nothing has been written to it.
    pub fn driver(&self) -> Result<Option<Driver<Device>>, Failure> {
        let Some(spec) = &self.device else { return Ok(None) };
        let mut driver = Driver::open(open(spec)?).map_err(|error| failure(spec, error))?;
        driver.set_timeout(self.timeout);
        Ok(Some(driver))
    }
}

impl Measured for Device {
    fn interrupts(&self) -> Option<u64> {
        Device::interrupts(self)
    }
}

/// Locks and maps a device.
pub fn open(spec: &Spec) -> Result<Device, Failure> {
    exit_on_sigbus();
    Device::open(spec).map_err(|error| failure(spec, error))
}

/// An error of the device, with its name.
pub fn failure(spec: &Spec, error: impl Display) -> Failure {
    Failure::Fatal(format!("{spec}: {error}"))
}

/// Ends a command that waited by interrupt.
pub fn print_interrupts(count: Option<u64>) {
    if let Some(count) = count {
        anstream::eprintln!("{count} interrupts");
    }
}

/// An access that the kernel refuses cannot be resumed, but it can end with a reason.
#[expect(unsafe_code, reason = "a signal handler")]
fn exit_on_sigbus() {
    extern "C" fn handler(_: libc::c_int) {
        const MESSAGE: &str = "error: bus error (SIGBUS): the device was removed, or refused an access; check that \
                               it is present, clocked and at this offset, then run again\n";
        // SAFETY: both calls are async-signal-safe, and `MESSAGE` is static.
        unsafe {
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
            libc::_exit(crate::Status::Error as libc::c_int);
        }
    }
    // SAFETY: `handler` has the signature that `signal` expects, and never returns.
    unsafe { libc::signal(libc::SIGBUS, handler as extern "C" fn(libc::c_int) as libc::sighandler_t) };
}
