//! Runs the QEMU command in its arguments, with the Verilated core as the guest's PCI device 00:04.0.

mod card;
mod qemu;

use card::Card;
use qemu::{Qemu, Request};
use std::process::{Command, ExitCode};
use std::{env, io};

fn serve(qemu: &mut Qemu) -> io::Result<()> {
    let mut card = Card::new();
    loop {
        let reply = match qemu.request()? {
            Request::ConfigRead { offset, size } => Some(card.config_read(offset, size)),
            Request::ConfigWrite { offset, size, value } => {
                card.config_write(offset, size, value);
                Some(0)
            }
            Request::BarRead { address } => Some(card.bar_read(address)?),
            Request::BarWrite { address, value } => {
                card.bar_write(address, value)?;
                Some(0)
            }
            Request::Reset => {
                card.reset();
                Some(0)
            }
            Request::None => {
                card.run_freely();
                None
            }
            Request::Exit => return Ok(()),
        };
        // The line moves before the access ends, or the guest would see an interrupt that it has just masked.
        qemu.set_intx(card.intx())?;
        if let Some(value) = reply {
            qemu.reply(value)?;
        }
    }
}

fn run() -> io::Result<()> {
    let mut arguments = env::args_os().skip(1);
    let program = arguments.next().ok_or_else(|| io::Error::other("usage: harqack-pcie-card QEMU [ARGUMENT]..."))?;
    let mut qemu = Qemu::start(Command::new(program).args(arguments))?;
    serve(&mut qemu)?;
    qemu.wait()
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("harqack-pcie-card: {error}");
            ExitCode::FAILURE
        }
    }
}
