//! QEMU 7.2's side of the card: the private protocol of `x-pci-proxy-dev`, and qtest for the interrupt line.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::process::{Child, Command};
use std::time::Duration;

const SLOT: u32 = 4;
/// The I/O APIC input that the Q35 machine gives to INTA of that slot.
const GSI: u32 = 20;
/// A guest that makes no access for this long is waiting.
const QUIET: Duration = Duration::from_millis(1);

// A message is a command and its payload's length, in eight bytes each, and then the payload.
const HEADER_BYTES: usize = 16;
const RAM_MAP: u32 = 0;
const REPLY: u64 = 1;
const CONFIG_WRITE: u32 = 2;
const CONFIG_READ: u32 = 3;
const BAR_WRITE: u32 = 4;
const BAR_READ: u32 = 5;
const INTERRUPT_FDS: u32 = 6;
const RESET: u32 = 7;

/// What the guest wants. All but `None` and `Exit` need a reply.
pub enum Request {
    ConfigRead { offset: u32, size: u32 },
    ConfigWrite { offset: u32, size: u32, value: u32 },
    BarRead { address: u32 },
    BarWrite { address: u32, value: u32 },
    Reset,
    None,
    Exit,
}

pub struct Qemu {
    child: Child,
    proxy: BufReader<UnixStream>,
    qtest: BufReader<UnixStream>,
    intx: bool,
}

/// A socket pair whose second end a child inherits.
fn channel() -> io::Result<(UnixStream, UnixStream)> {
    let (ours, theirs) = UnixStream::pair()?;
    rustix::io::fcntl_setfd(&theirs, rustix::io::FdFlags::empty())?;
    Ok((ours, theirs))
}

impl Qemu {
    /// Adds the card to `command`, and starts it.
    pub fn start(command: &mut Command) -> io::Result<Self> {
        let ((proxy, their_proxy), (qtest, their_qtest)) = (channel()?, channel()?);
        proxy.set_read_timeout(Some(QUIET))?;
        let child = command
            .args(["-device", &format!("x-pci-proxy-dev,id=harqack,addr={SLOT},fd={}", their_proxy.as_raw_fd())])
            .args(["-chardev", &format!("socket,id=qtest,fd={}", their_qtest.as_raw_fd())])
            .args(["-object", "qtest,id=qtest,chardev=qtest,log=none"])
            .spawn()?;
        Ok(Self { child, proxy: BufReader::new(proxy), qtest: BufReader::new(qtest), intx: false })
    }

    /// The next request. A plain read closes the descriptors that come with some, which the card has no use for.
    pub fn request(&mut self) -> io::Result<Request> {
        match self.proxy.fill_buf() {
            Ok([]) => return Ok(Request::Exit),
            Ok(_) => {}
            Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                return Ok(Request::None);
            }
            Err(error) => return Err(error),
        }
        let [command, _, length, _] = self.words(HEADER_BYTES)?[..] else { unreachable!("a header is four words") };
        Ok(match (command, &self.words(length as usize)?[..]) {
            (RAM_MAP | INTERRUPT_FDS, _) => Request::None,
            (CONFIG_READ, &[offset, _, size]) => Request::ConfigRead { offset, size },
            (CONFIG_WRITE, &[offset, value, size]) => Request::ConfigWrite { offset, size, value },
            (BAR_READ, &[address, 0, _, _, 4, _]) => Request::BarRead { address },
            (BAR_WRITE, &[address, 0, value, _, 4, _]) => Request::BarWrite { address, value },
            (BAR_READ | BAR_WRITE, &[address, 0, _, _, size, _]) => {
                return Err(io::Error::other(format!("an access of {size} bytes at {address:#x}; registers have 4")));
            }
            (RESET, []) => Request::Reset,
            _ => return Err(io::Error::other(format!("unknown message {command} of {length} bytes; is QEMU 7.2?"))),
        })
    }

    fn words(&mut self, bytes: usize) -> io::Result<Vec<u32>> {
        let mut buffer = vec![0; bytes];
        self.proxy.read_exact(&mut buffer)?;
        Ok(buffer.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect())
    }

    pub fn reply(&mut self, value: u32) -> io::Result<()> {
        self.proxy.get_mut().write_all([REPLY, 8, value.into()].map(u64::to_le_bytes).as_flattened())
    }

    /// Drives the I/O APIC's input, because the proxy's own interrupt works only under KVM.
    pub fn set_intx(&mut self, level: bool) -> io::Result<()> {
        if std::mem::replace(&mut self.intx, level) == level {
            return Ok(());
        }
        let command = format!("set_irq_in /machine/q35/ioapic unnamed-gpio-in {GSI} {}\n", u8::from(level));
        self.qtest.get_mut().write_all(command.as_bytes())?;
        let mut answer = String::new();
        self.qtest.read_line(&mut answer)?;
        if answer == "OK\n" { Ok(()) } else { Err(io::Error::other(format!("qtest answered {answer:?}"))) }
    }

    pub fn wait(&mut self) -> io::Result<()> {
        let status = self.child.wait()?;
        if status.success() { Ok(()) } else { Err(io::Error::other(format!("QEMU ended with {status}"))) }
    }
}

impl Drop for Qemu {
    /// A guest that has lost its card would run on.
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
