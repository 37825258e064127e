//! How a user names a device.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::string::String;
use std::vec::Vec;
use std::{format, write};

/// The name of a device, parsed from one of these:
///
/// | Text | Window | Interrupt |
/// |---|---|---|
/// | `pci:BDF[,bar=N]` | `resourceN` in sysfs | None |
/// | `uio:/dev/uioN[,map=N]` | A UIO map | The device's, if it has one |
/// | `vfio:BDF[,bar=N]` | A VFIO region | INTx, if the function has it |
/// | `map:PATH` | Any file that can be mapped | None |
///
/// Each also takes `,offset=N`, the core's place in the window, and `,wait=poll` or `,wait=irq`. A bare path is `uio:`
/// if its name is `uioN`, and otherwise `map:`. Numbers are decimal, or hexadecimal after `0x`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spec {
    pub(super) target: Target,
    pub(super) offset: u64,
    pub(super) wait: Option<Wait>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Pci { address: String, bar: u8 },
    Uio { path: PathBuf, map: u8 },
    Vfio { address: String, bar: u8 },
    Map { path: PathBuf },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wait {
    Poll,
    Irq,
}

/// Why a text is not a [`Spec`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SpecError(String);

impl FromStr for Spec {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        let mut parts = text.split(',').map(str::trim);
        let mut spec = Self { target: target(parts.next().unwrap_or_default())?, offset: 0, wait: None };
        let mut seen = Vec::new();
        for option in parts {
            let (key, value) = option.split_once('=').unwrap_or((option, ""));
            if seen.contains(&key) {
                return Err(SpecError(format!("`{key}` is given twice")));
            }
            seen.push(key);
            spec.set(key, value).map_err(|expected| SpecError(format!("`{option}`: expected {expected}")))?;
        }
        Ok(spec)
    }
}

impl Spec {
    /// The error is what was expected.
    fn set(&mut self, key: &str, value: &str) -> Result<(), &'static str> {
        let up_to = |most: u8| number(value).and_then(|n| u8::try_from(n).ok()).filter(|&n| n <= most);
        match (key, &mut self.target) {
            ("offset", _) => self.offset = number(value).ok_or("a number of bytes, such as 4096 or 0x1000")?,
            ("wait", _) if value == "poll" => self.wait = Some(Wait::Poll),
            ("wait", _) if value == "irq" => self.wait = Some(Wait::Irq),
            ("wait", _) => return Err("poll or irq"),
            ("bar", Target::Pci { bar, .. } | Target::Vfio { bar, .. }) => *bar = up_to(5).ok_or("0 to 5")?,
            ("map", Target::Uio { map, .. }) => *map = up_to(4).ok_or("0 to 4")?,
            (_, Target::Pci { .. } | Target::Vfio { .. }) => return Err("bar, offset or wait"),
            (_, Target::Uio { .. }) => return Err("map, offset or wait"),
            (_, Target::Map { .. }) => return Err("offset or wait"),
        }
        Ok(())
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.target {
            Target::Pci { address, .. } => write!(f, "pci:{address}")?,
            Target::Uio { path, .. } => write!(f, "uio:{}", path.display())?,
            Target::Vfio { address, .. } => write!(f, "vfio:{address}")?,
            Target::Map { path } => write!(f, "map:{}", path.display())?,
        }
        match self.target {
            Target::Pci { bar: bar @ 1.., .. } | Target::Vfio { bar: bar @ 1.., .. } => write!(f, ",bar={bar}")?,
            Target::Uio { map: map @ 1.., .. } => write!(f, ",map={map}")?,
            _ => {}
        }
        if self.offset > 0 {
            write!(f, ",offset={:#x}", self.offset)?;
        }
        f.write_str(match self.wait {
            Some(Wait::Poll) => ",wait=poll",
            Some(Wait::Irq) => ",wait=irq",
            None => "",
        })
    }
}

fn target(text: &str) -> Result<Target, SpecError> {
    let address = |text: &str| {
        pci_address(text).ok_or_else(|| SpecError(format!("`{text}` is not a PCI address such as 0000:01:00.0")))
    };
    match text.split_once(':').filter(|(scheme, _)| !scheme.contains('/')) {
        Some(("pci", rest)) => Ok(Target::Pci { address: address(rest)?, bar: 0 }),
        Some(("vfio", rest)) => Ok(Target::Vfio { address: address(rest)?, bar: 0 }),
        Some(("uio", path)) if !path.is_empty() => Ok(Target::Uio { path: path.into(), map: 0 }),
        Some(("map", path)) if !path.is_empty() => Ok(Target::Map { path: path.into() }),
        Some(_) if pci_address(text).is_some() => Err(SpecError(format!("say which: pci:{text} or vfio:{text}"))),
        None if numbered(Path::new(text), "uio").is_some() => Ok(Target::Uio { path: text.into(), map: 0 }),
        None if !text.is_empty() => Ok(Target::Map { path: text.into() }),
        _ => Err(SpecError("expected pci:BDF, uio:/dev/uioN, vfio:BDF or map:PATH".into())),
    }
}

/// The N of a file whose name is `stem` and then N.
pub(super) fn numbered(path: &Path, stem: &str) -> Option<u32> {
    path.file_name()?.to_str()?.strip_prefix(stem)?.parse().ok()
}

/// `[domain:]bus:device.function`, as sysfs spells it.
pub(super) fn pci_address(text: &str) -> Option<String> {
    let field = |text: &str, most: u32| u32::from_str_radix(text, 16).ok().filter(|&value| value <= most);
    let (rest, function) = text.split_once('.')?;
    let (rest, device) = rest.rsplit_once(':')?;
    let (domain, bus) = rest.split_once(':').unwrap_or(("0", rest));
    let (domain, bus) = (field(domain, u32::MAX)?, field(bus, 0xff)?);
    Some(format!("{domain:04x}:{bus:02x}:{:02x}.{}", field(device, 0x1f)?, field(function, 7)?))
}

/// Decimal, or hexadecimal after `0x`.
pub(super) fn number(text: &str) -> Option<u64> {
    let text = text.trim().replace('_', "").to_ascii_lowercase();
    text.strip_prefix("0x").map_or_else(|| text.parse(), |digits| u64::from_str_radix(digits, 16)).ok()
}
