//! The error of validation, and the checks that produce it.

use alloc::{format, string::String, string::ToString, vec::Vec};
use core::{fmt::Display, ops::RangeInclusive};

/// A value out of range, or a forbidden combination.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{field}: {cause}")]
#[non_exhaustive]
pub struct Invalid {
    /// Its path within the configuration or event, such as `cells[1].tdra[0].length`.
    pub field: String,
    /// What is wrong with it.
    pub cause: String,
}

impl Invalid {
    /// An error at `field`.
    #[cold]
    #[doc(hidden)]
    pub fn new(field: &str, cause: impl Display) -> Self {
        Self { field: field.into(), cause: cause.to_string() }
    }

    fn under(self, parent: impl Display) -> Self {
        let dot = if self.field.is_empty() || self.field.starts_with('[') { "" } else { "." };
        Self { field: format!("{parent}{dot}{}", self.field), cause: self.cause }
    }
}

pub(crate) type Checked = Result<(), Invalid>;

#[inline(always)]
pub(crate) fn require(holds: bool, field: &str, cause: &str) -> Checked {
    if holds { Ok(()) } else { Err(Invalid::new(field, cause)) }
}

#[inline(always)]
pub(crate) fn within<T: PartialOrd + Display + Copy>(field: &str, value: T, range: RangeInclusive<T>) -> Checked {
    #[cold]
    fn outside<T: Display>(field: &str, value: T, min: T, max: T) -> Invalid {
        Invalid::new(field, format_args!("{value} is out of range {min} to {max}"))
    }
    if range.contains(&value) { Ok(()) } else { Err(outside(field, value, *range.start(), *range.end())) }
}

pub(crate) fn one_of<T: PartialEq + Display>(field: &str, value: impl Into<Option<T>>, allowed: &[T]) -> Checked {
    match value.into() {
        Some(value) if !allowed.contains(&value) => {
            let allowed: Vec<String> = allowed.iter().map(T::to_string).collect();
            Err(Invalid::new(field, format_args!("{value} is not one of {}", allowed.join(", "))))
        }
        _ => Ok(()),
    }
}

/// Checks a list's length, then each element.
#[inline(always)]
pub(crate) fn each<T>(
    field: &str,
    list: &[T],
    lengths: RangeInclusive<usize>,
    mut check: impl FnMut(&T) -> Checked,
) -> Checked {
    #[cold]
    fn wrong_length(field: &str, len: usize, min: usize, max: usize) -> Invalid {
        Invalid::new(field, format_args!("has {len} entries; it takes {min} to {max}"))
    }
    #[cold]
    fn in_element(invalid: Invalid, field: &str, i: usize) -> Invalid {
        invalid.under(format_args!("{field}[{i}]"))
    }
    if !lengths.contains(&list.len()) {
        return Err(wrong_length(field, list.len(), *lengths.start(), *lengths.end()));
    }
    list.iter().enumerate().try_for_each(|(i, item)| check(item).map_err(|e| in_element(e, field, i)))
}

/// Checks an optional part.
pub(crate) fn part<T>(field: &str, value: Option<&T>, check: impl FnOnce(&T) -> Checked) -> Checked {
    value.map_or(Ok(()), check).map_err(|e| e.under(field))
}

/// Checks that no two elements of `list` have the same `key_field`.
pub(crate) fn distinct<T, K: PartialEq + Display>(
    field: &str,
    list: &[T],
    key_field: &str,
    key: impl Fn(&T) -> K,
) -> Checked {
    match (0..list.len()).find(|&i| list[..i].iter().any(|other| key(other) == key(&list[i]))) {
        Some(i) => Err(Invalid::new(key_field, format_args!("{} is listed twice", key(&list[i])))
            .under(format_args!("{field}[{i}]"))),
        None => Ok(()),
    }
}
