//! What a core says of itself.

use crate::port::Port;
use crate::{Bus, Error};
use alloc::vec::Vec;
use harqack_regs::{Build, Cause, IDENTITY, Register, VERSION, Version};

/// Each data line goes both ways, and against its neighbours.
const PATTERNS: [u32; 4] = [0x5555_5555, 0xaaaa_aaaa, 0x0123_4567, 0xfedc_ba98];

/// The state of a core, as [`probe`] found it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Probe {
    /// The identity register.
    pub identity: u32,
    /// The version of its register map.
    pub version: Version,
    /// Its sizes and options.
    pub build: Build,
    /// Whether it has been started.
    pub running: bool,
    /// Its counters.
    pub counters: Counters,
    /// The causes that are flagged in `Errors`.
    pub errors: Vec<Cause>,
}

/// The core's counters since its reset. They wrap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Records taken.
    pub events: u32,
    /// Reports answered.
    pub reports: u32,
    /// Things dropped, stray verdicts apart.
    pub drops: u32,
    /// Verdicts that matched no pending PDSCH.
    pub strays: u32,
}

/// Reads a core's state and tests its scratch register, which it restores. It writes nothing else, and nothing at all
/// unless the identity and the version are right.
///
/// # Errors
///
/// Those of [`Driver::open`](crate::Driver::open), and [`Error::Scratch`] if the test fails.
pub fn probe<B: Bus>(bus: &mut B) -> Result<Probe, Error<B::Error>> {
    let mut port = Port::new(bus);
    let (version, build) = port.identify()?;
    let (running, errors, saved) = (port.status()?.ready, port.errors()?, port.read(Register::Scratch)?);
    let counters = port.counters()?;
    let tested = PATTERNS.into_iter().try_for_each(|written| {
        port.write(Register::Scratch, written)?;
        let read = port.read(Register::Scratch)?;
        if read == written { Ok(()) } else { port.present().and(Err(Error::Scratch { written, read })) }
    });
    tested.and(port.write(Register::Scratch, saved))?;
    Ok(Probe { identity: IDENTITY, version, build, running, counters, errors })
}

impl<B: Bus> Port<B> {
    /// Checks that this is a core which the driver knows. It writes nothing.
    pub fn identify(&mut self) -> Result<(Version, Build), Error<B::Error>> {
        let identity = self.read(Register::Id)?;
        if identity != IDENTITY {
            return Err(Error::Identity(identity));
        }
        let version: Version = self.get(Register::Version)?;
        if version.major != VERSION.major {
            return self.present().and(Err(Error::Version(version)));
        }
        let first = (self.get(Register::Sizes)?, self.get(Register::Options)?);
        // Version 1.0 answers these with an error. Zero says what its builds have.
        let extra = match version.minor {
            0 => Default::default(),
            _ => (self.get(Register::Omissions)?, self.get(Register::Depths)?),
        };
        let build = Build::from_registers(first, extra);
        self.present()?;
        build.check().map_err(Error::Build)?;
        Ok((version, build))
    }

    pub fn counters(&mut self) -> Result<Counters, Error<B::Error>> {
        let counters = Counters {
            events: self.read(Register::EventCount)?,
            reports: self.read(Register::ReportCount)?,
            drops: self.read(Register::DropCount)?,
            strays: self.read(Register::StrayCount)?,
        };
        self.present().map(|()| counters)
    }

    pub fn errors(&mut self) -> Result<Vec<Cause>, Error<B::Error>> {
        let errors = self.read(Register::Errors)?;
        // Bit 0 is never set.
        if errors & 1 == 1 {
            return Err(Error::Gone(errors));
        }
        Ok(Cause::ALL.iter().copied().filter(|&cause| errors >> cause as u32 & 1 == 1).collect())
    }
}
