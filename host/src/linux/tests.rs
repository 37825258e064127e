//! The transports, on a mock of sysfs and /dev in which regular files stand for the devices.

use super::uio::Line;
use super::*;
use rustix::param::page_size;
use std::io::{self, Read, Write};
use std::os::fd::{BorrowedFd, OwnedFd};
use std::os::unix::fs::{FileExt, symlink};
use std::os::unix::net::UnixStream;
use std::string::ToString;
use std::{format, fs, vec};
use tempfile::TempDir;

const FUNCTION: &str = "bus/pci/devices/0000:01:00.0";

struct Machine(TempDir);

impl Machine {
    /// A function with BAR 0 of 4 KiB, an I/O BAR 1 and BAR 2 of 256 bytes in mid-page, which is also `uio0`; and a
    /// platform device `uio1` with two maps.
    fn new() -> Self {
        let machine = Self(tempfile::tempdir().unwrap());
        machine.set_command(0x0402);
        let bars = "0xfe000000 0xfe000fff 0x40200\n0xc000 0xc0ff 0x40101\n0xfe100300 0xfe1003ff 0x40200\n0x0 0x0 0x0\n";
        machine.put(&format!("{FUNCTION}/resource"), bars);
        for window in [&format!("{FUNCTION}/resource0"), &format!("{FUNCTION}/resource2"), "dev/uio0", "dev/uio1"] {
            // Each word holds its own offset.
            let words = (0..3 * page_size() as u32).step_by(4).flat_map(u32::to_le_bytes);
            machine.put(window, words.collect::<vec::Vec<_>>());
        }
        for (map, offset) in [("uio0/maps/map0", "0x0\n"), ("uio1/maps/map0", "0x0\n"), ("uio1/maps/map1", "0x800\n")] {
            machine.put(&format!("class/uio/{map}/size"), "0x0000000000001000\n");
            machine.put(&format!("class/uio/{map}/offset"), offset);
        }
        symlink(machine.path(FUNCTION), machine.path("class/uio/uio0/device")).unwrap();
        symlink("../../drivers/uio_pci_generic", machine.path(FUNCTION).join("driver")).unwrap();
        machine
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn put(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    fn set_command(&self, command: u16) {
        self.put(&format!("{FUNCTION}/config"), [[0xee, 0x10], [0x11, 0x70], command.to_le_bytes()].concat());
    }

    fn command(&self) -> u16 {
        let config = fs::read(self.path(FUNCTION).join("config")).unwrap();
        u16::from_le_bytes([config[4], config[5]])
    }

    /// `~` is the mock's root.
    fn open(&self, spec: &str) -> Result<Device, DeviceError> {
        Device::open_in(self.0.path(), &spec.replace('~', self.0.path().to_str().unwrap()).parse().unwrap())
    }
}

macro_rules! assert_fails {
    ($result:expr, $pattern:pat, $advice:expr) => {{
        let error = $result.err().expect("an error");
        assert!(matches!(error, $pattern) && error.to_string().contains($advice), "{error:?}: {error}");
    }};
}

#[test]
fn each_transport_maps_the_place_that_it_names() {
    let machine = Machine::new();
    for (spec, start) in [
        ("pci:01:00.0", 0),
        ("pci:0000:01:00.0,offset=0xf00", 0xf00),
        ("pci:01:00.0,bar=2", 0x300),
        (&format!("~/{FUNCTION}/resource2"), 0x300),
        ("uio:~/dev/uio0,offset=260", 260),
        ("~/dev/uio1,map=1,offset=0x100", page_size() as u32 + 0x900),
    ] {
        let mut device = machine.open(spec).unwrap();
        assert_eq!([0, 0xfc].map(|offset| device.read(offset).unwrap()), [start, start + 0xfc], "{spec}");
    }
}

#[test]
fn a_write_reaches_its_word_and_none_outside_the_registers() {
    let machine = Machine::new();
    machine.put("window", [0; 0x400]);
    let mut device = machine.open("map:~/window,offset=0x100").unwrap();
    device.write(8, 0x0403_0201).unwrap();
    for offset in [2, 0x100, u32::MAX - 3] {
        assert_fails!(device.write(offset, 1), DeviceError::NoRegister { .. }, "multiple of 4 below 0x100");
        assert_fails!(device.read(offset), DeviceError::NoRegister { .. }, "multiple of 4 below 0x100");
    }
    let mut expected = [0; 0x400];
    expected[0x108..0x10c].copy_from_slice(&[1, 2, 3, 4]);
    assert_eq!(fs::read(machine.path("window")).unwrap(), expected);
}

#[test]
fn an_absent_device_or_region() {
    let machine = Machine::new();
    for spec in ["pci:02:00.0", "vfio:02:00.0", "uio:~/dev/uio7", "map:~/dev/xdma0_user"] {
        assert_fails!(machine.open(spec), DeviceError::Absent { .. }, "check the name");
    }
    for spec in ["pci:01:00.0,bar=1", "pci:01:00.0,bar=3", "pci:01:00.0,bar=5", "uio:~/dev/uio0,map=1"] {
        assert_fails!(machine.open(spec), DeviceError::NoRegion { .. }, "choose the one");
    }
    assert_fails!(machine.open("map:~/dev"), DeviceError::NotMappable { .. }, "is a register window");
}

#[test]
fn a_device_of_another_kernel_driver() {
    let machine = Machine::new();
    assert_fails!(machine.open(&format!("uio:~/{FUNCTION}/resource0")), DeviceError::NotBound { .. }, "to UIO");
    assert_fails!(machine.open("vfio:01:00.0"), DeviceError::NotBound { .. }, "to vfio-pci; bind");
}

#[test]
fn a_window_too_small_or_a_misaligned_offset() {
    let machine = Machine::new();
    machine.put("short", [0; 255]);
    for spec in [
        "~/short",
        "pci:01:00.0,offset=0xf04",
        "pci:01:00.0,bar=2,offset=4",
        "uio:~/dev/uio1,map=1,offset=0x704",
        "pci:01:00.0,offset=0xfffffffffffffffc",
    ] {
        assert_fails!(machine.open(spec), DeviceError::WindowTooSmall { .. }, "check the offset");
    }
    assert_fails!(machine.open("pci:01:00.0,offset=2"), DeviceError::Misaligned { offset: 2 }, "multiple of 4");
}

#[test]
fn every_name_of_a_function_shares_one_lock() {
    let machine = Machine::new();
    let resource = format!("map:~/{FUNCTION}/resource0");
    let names = ["pci:01:00.0", "pci:01:00.0,bar=2", "uio:~/dev/uio0", "map:~/dev/uio0", &resource, "vfio:01:00.0"];
    for first in &names[..5] {
        let _held = machine.open(first).unwrap();
        for second in names {
            assert_fails!(machine.open(second), DeviceError::Busy { .. }, "stop it first");
        }
        let _other = machine.open("~/dev/uio1").unwrap();
        assert_fails!(machine.open("map:~/dev/uio1"), DeviceError::Busy { .. }, "stop it first");
    }
}

#[test]
fn a_function_that_does_not_decode_is_left_alone() {
    let machine = Machine::new();
    for spec in ["pci:01:00.0", "uio:~/dev/uio0"] {
        machine.set_command(0x0405);
        assert_fails!(machine.open(spec), DeviceError::DecodingOff { .. }, "setpci -s 0000:01:00.0");
        assert_eq!(machine.command(), 0x0405);
        machine.set_command(0xffff);
        assert_fails!(machine.open(spec), DeviceError::LinkDown { .. }, "rescan");
    }
}

#[test]
fn each_refusal_of_the_kernel_has_its_advice() {
    let of = |errno| Err::<(), _>(DeviceError::of(Path::new("node"), errno));
    assert_fails!(of(Errno::ACCESS), DeviceError::Permission { .. }, "read and write access");
    assert_fails!(of(Errno::PERM), DeviceError::Permission { .. }, "lockdown");
    assert_fails!(of(Errno::NODEV), DeviceError::Absent { .. }, "kernel driver");
    assert_fails!(of(Errno::MFILE), DeviceError::Io { .. }, "node: Too many open files");
}

#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn each_refusal_of_vfio_has_its_advice() {
    use vfio_ioctls::VfioError::{GroupViable, InvalidPath, OpenGroup};
    let of = |error| Err::<(), _>(vfio::explain(error));
    assert_fails!(of(OpenGroup(Errno::ACCESS.into(), "7".into())), DeviceError::Permission { .. }, "/dev/vfio/7");
    assert_fails!(of(OpenGroup(Errno::BUSY.into(), "7".into())), DeviceError::Busy { .. }, "/dev/vfio/7");
    assert_fails!(of(GroupViable), DeviceError::Vfio(_), "every device of its IOMMU group");
    assert_fails!(of(InvalidPath), DeviceError::Vfio(_), "turn on the IOMMU");
}

#[test]
fn all_ones_from_a_file_that_has_vanished() {
    let machine = Machine::new();
    machine.put("window", [0xff; 256]);
    let mut device = machine.open("~/window").unwrap();
    assert_eq!(device.read(0).unwrap(), u32::MAX);
    fs::remove_file(machine.path("window")).unwrap();
    assert_fails!(device.read(0), DeviceError::Gone { .. }, "open it again");
}

#[test]
fn a_removed_function_that_still_answers_is_noticed() {
    let machine = Machine::new();
    let mut device = machine.open("pci:01:00.0").unwrap();
    let mut read_on = || (0..READS_PER_CHECK).try_for_each(|_| device.read(4).map(drop));
    read_on().unwrap();
    fs::remove_dir_all(machine.path(FUNCTION)).unwrap();
    assert_fails!(read_on(), DeviceError::Gone { .. }, "has disappeared");
}

#[test]
fn waiting_is_by_interrupt_where_there_is_one() {
    let machine = Machine::new();
    for (spec, count) in [("~/dev/uio1", Some(0)), ("~/dev/uio1,wait=poll", None), ("pci:01:00.0", None)] {
        assert_eq!(machine.open(spec).unwrap().interrupts(), count, "{spec}");
    }
    for spec in ["pci:01:00.0,wait=irq", "map:~/dev/uio1,wait=irq"] {
        assert_fails!(machine.open(spec), DeviceError::NoInterrupt, "use wait=poll");
    }
}

#[test]
fn uio_pci_generic_is_armed_in_configuration_space_and_not_before_a_wait() {
    let machine = Machine::new();
    let before = fs::read(machine.path("dev/uio0")).unwrap();
    let mut device = machine.open("~/dev/uio0").unwrap();
    for count in 1..=2 {
        assert_eq!(machine.command(), 0x0402);
        device.wait_for_interrupt(Duration::MAX).unwrap();
        assert_eq!((machine.command(), device.interrupts()), (0x0002, Some(count)));
        let config = File::options().write(true).open(machine.path(FUNCTION).join("config")).unwrap();
        config.write_all_at(&[4], 5).unwrap();
    }
    assert_eq!(fs::read(machine.path("dev/uio0")).unwrap(), before);
}

#[test]
fn a_platform_interrupt_is_armed_by_a_write_and_may_time_out_or_go() {
    let machine = Machine::new();
    let (node, mut kernel) = UnixStream::pair().unwrap();
    let mut device = machine.open("~/dev/uio1").unwrap();
    device.parts.interrupt = Some(Box::new(Line { node: OwnedFd::from(node).into(), intx: None }));
    let timeout = Duration::from_millis(20);

    kernel.write_all(&7u32.to_ne_bytes()).unwrap();
    device.wait_for_interrupt(timeout).unwrap();
    let start = device.now();
    device.wait_for_interrupt(timeout).unwrap();
    assert!(device.now() - start >= timeout);
    assert_eq!(device.interrupts(), Some(1));
    let mut armed = [0; 8];
    kernel.read_exact(&mut armed).unwrap();
    assert_eq!(armed[..], [1u32.to_ne_bytes(); 2].concat());

    drop(kernel);
    assert_fails!(device.wait_for_interrupt(timeout), DeviceError::Interrupt(_), "still bound");
    fs::remove_file(machine.path("dev/uio1")).unwrap();
    assert_fails!(device.wait_for_interrupt(timeout), DeviceError::Gone { .. }, "open it again");
}

#[test]
fn an_interrupt_that_is_being_removed_is_gone_before_its_node() {
    struct Removed(Errno);
    impl Interrupt for Removed {
        fn arm(&mut self) -> io::Result<()> {
            Err(self.0.into())
        }
        fn descriptor(&self) -> BorrowedFd<'_> {
            unreachable!("arming fails")
        }
        fn take(&mut self) -> io::Result<()> {
            unreachable!("arming fails")
        }
    }
    let machine = Machine::new();
    let mut device = machine.open("~/dev/uio1").unwrap();
    for errno in [Errno::IO, Errno::INVAL, Errno::NODEV] {
        device.parts.interrupt = Some(Box::new(Removed(errno)));
        assert_fails!(device.wait_for_interrupt(Duration::ZERO), DeviceError::Gone { .. }, "has disappeared");
    }
}

#[test]
fn a_spec_prints_in_full() {
    for (text, full) in [
        ("pci:AF:1f.7, offset=4096, bar=2", "pci:0000:af:1f.7,bar=2,offset=0x1000"),
        ("vfio:10000:01:00.0,bar=0,wait=poll", "vfio:10000:01:00.0,wait=poll"),
        ("/dev/uio12,map=1,wait=irq", "uio:/dev/uio12,map=1,wait=irq"),
        ("/dev/xdma0_user,offset=0X1_0000", "map:/dev/xdma0_user,offset=0x10000"),
        ("./0000:01:00.0/resource0", "map:./0000:01:00.0/resource0"),
    ] {
        let spec: Spec = text.parse().unwrap();
        assert_eq!((spec.to_string().as_str(), full.parse()), (full, Ok(spec)));
    }
}

#[test]
fn a_bad_spec_says_what_is_expected() {
    for (text, message) in [
        ("", "expected pci:BDF"),
        ("map:", "expected pci:BDF"),
        ("usb:1", "expected pci:BDF"),
        ("01:00.0", "say which: pci:01:00.0 or vfio:01:00.0"),
        ("pci:01:20.0", "not a PCI address"),
        ("pci:../01:00.0", "not a PCI address"),
        ("pci:01:00.0,bar=6", "`bar=6`: expected 0 to 5"),
        ("pci:01:00.0,map=1", "expected bar, offset or wait"),
        ("map:x,offset=-4", "a number of bytes"),
        ("map:x,wait", "poll or irq"),
        ("map:x,offset=0,offset=4", "`offset` is given twice"),
    ] {
        let error = text.parse::<Spec>().unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
}
