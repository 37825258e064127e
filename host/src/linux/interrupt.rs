//! Sleeping until the core's level interrupt.

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use std::io;
use std::os::fd::BorrowedFd;
use std::time::Duration;

/// The longest sleep, which keeps any timeout within what `poll` takes.
const LONGEST: Duration = Duration::from_secs(3600);

/// An interrupt that the kernel masks each time it fires.
pub trait Interrupt: Send {
    /// Unmasks it. If the line is still high, it fires at once.
    fn arm(&mut self) -> io::Result<()>;

    /// Readable once it has fired.
    fn descriptor(&self) -> BorrowedFd<'_>;

    /// Takes the kernel's notice that it has fired, without blocking.
    fn take(&mut self) -> io::Result<()>;

    /// Whether it fired within `timeout`. A signal ends the sleep early.
    fn wait(&mut self, timeout: Duration) -> io::Result<bool> {
        self.arm()?;
        let timeout = Timespec::try_from(timeout.min(LONGEST)).map_err(io::Error::other)?;
        match poll(&mut [PollFd::from_borrowed_fd(self.descriptor(), PollFlags::IN)], Some(&timeout)) {
            Ok(0) | Err(Errno::INTR) => Ok(false),
            Ok(_) => self.take().map(|()| true),
            Err(errno) => Err(errno.into()),
        }
    }
}
