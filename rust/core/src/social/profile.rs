//! A profile, and its record: name 20, age 3 and occupation 30 bytes, padded with NULs.

use std::cmp::Ordering;

use crate::text::{quote, tidy};
use crate::{Error, Result};

const NAME_BYTES: usize = 20;
const AGE_BYTES: usize = 3;
const OCCUPATION_BYTES: usize = 30;
pub(super) const RECORD_BYTES: usize = NAME_BYTES + AGE_BYTES + OCCUPATION_BYTES;

/// A name as it is stored. Padding sorts first, so the order is that of the names' bytes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Name(pub(super) [u8; NAME_BYTES]);

impl Ord for Name {
    /// Two comparisons of numbers, where arrays would call `memcmp`.
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let words = |name: &Self| {
            let (high, low) = (name.0.first_chunk().copied(), name.0.last_chunk().copied());
            (high.map(u128::from_be_bytes), low.map(u32::from_be_bytes))
        };
        words(self).cmp(&words(other))
    }
}

impl PartialOrd for Name {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Name {
    /// A name that may be stored, with its accents composed and its spaces single.
    ///
    /// # Errors
    /// If it is empty or too long, or holds what would split a list of friends.
    pub fn new(text: &str) -> Result<Self> {
        let text = tidy(text);
        if text.is_empty() {
            return Err(Error::Refused("A name cannot be empty.".into()));
        }
        if text.contains([',', ';', '|']) {
            return Err(Error::Refused(format!(
                "The name {} has a comma, semicolon or bar, which separate friends. Remove it.",
                quote(text.as_bytes())
            )));
        }
        field("name", &text).map(Self)
    }

    /// The greatest stored form that does not sort after `bytes`.
    pub(super) fn cut_from(bytes: &[u8]) -> Self {
        let (mut name, len) = (Self::default(), bytes.len().min(NAME_BYTES));
        name.0[..len].copy_from_slice(&bytes[..len]);
        name
    }

    /// The name without its padding.
    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        unpadded(&self.0)
    }
}

/// A name, an age and an occupation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Profile(pub(super) [u8; RECORD_BYTES]);

impl Profile {
    /// A profile that may be stored. Nothing is ever cut to fit.
    ///
    /// # Errors
    /// If a field is not valid or is too long.
    pub fn new(name: &str, age: &str, occupation: &str) -> Result<Self> {
        let digits = age.strip_suffix(".0").unwrap_or(age);
        let Some(years) = digits.parse::<u16>().ok().filter(|&years| years < 1000) else {
            let age = quote(age.as_bytes());
            return Err(Error::Refused(format!(
                "The age {age} is not a whole number from 0 to 999."
            )));
        };
        let mut record = [0; RECORD_BYTES];
        record[..NAME_BYTES].copy_from_slice(&Name::new(name)?.0);
        record[NAME_BYTES..][..AGE_BYTES]
            .copy_from_slice(&field::<AGE_BYTES>("age", &years.to_string())?);
        record[NAME_BYTES + AGE_BYTES..]
            .copy_from_slice(&field::<OCCUPATION_BYTES>("occupation", &tidy(occupation))?);
        Ok(Self(record))
    }

    /// Whether these are the bytes that [`Profile::new`] would write.
    pub(super) fn is_valid(&self) -> bool {
        let name = self.name();
        match (str::from_utf8(name.bytes()), str::from_utf8(self.occupation())) {
            (Ok(name), Ok(occupation)) => {
                Self::new(name, &self.age().to_string(), occupation).is_ok_and(|new| new == *self)
            }
            _ => false,
        }
    }

    /// The name.
    #[must_use]
    pub fn name(&self) -> Name {
        Name::cut_from(&self.0)
    }

    /// The age.
    #[must_use]
    pub fn age(&self) -> u16 {
        let digits = unpadded(&self.0[NAME_BYTES..][..AGE_BYTES]);
        digits.iter().fold(0, |age, digit| age * 10 + u16::from(digit & 0xf))
    }

    /// The occupation.
    #[must_use]
    pub fn occupation(&self) -> &[u8] {
        unpadded(&self.0[NAME_BYTES + AGE_BYTES..])
    }
}

fn field<const N: usize>(what: &str, text: &str) -> Result<[u8; N]> {
    let refuse =
        |problem: &str| Error::Refused(format!("The {what} {} {problem}", quote(text.as_bytes())));
    if text.contains(char::is_control) {
        return Err(refuse("has a control character. Remove it."));
    }
    let mut bytes = [0; N];
    let field = bytes.get_mut(..text.len()).ok_or_else(|| {
        refuse(&format!("is {} bytes of UTF-8, and its field holds {N}. Shorten it.", text.len()))
    })?;
    field.copy_from_slice(text.as_bytes());
    Ok(bytes)
}

fn unpadded(field: &[u8]) -> &[u8] {
    &field[..field.iter().position(|&byte| byte == 0).unwrap_or(field.len())]
}
