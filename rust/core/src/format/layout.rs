//! The rules of the format that the reader and the writer share.
//!
//! ```text
//! file    count:i32  offset:i32 x count  record x count
//! actor   name NUL        pad to 2  count:u16  pad to 4  offset of a film:i32   x count
//! film    title NUL year  pad to 2  count:u16  pad to 4  offset of an actor:i32 x count
//! ```

use std::fmt;

/// Offsets are signed, so no file is larger than this.
pub(super) const MAX_FILE_BYTES: usize = i32::MAX as usize;
/// The longest list of credits, or cast, that a count can describe.
pub(super) const MAX_CREDITS: usize = u16::MAX as usize;
/// C++ solutions read a count as a signed `short`.
pub(super) const MAX_PORTABLE_CREDITS: usize = i16::MAX as usize;

/// Which of the two files, or which kind of record.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A name and credits.
    Actor,
    /// A title, a year and a cast.
    Film,
}

impl Kind {
    pub(super) const BOTH: [Self; 2] = [Self::Actor, Self::Film];

    pub(super) fn other(self) -> Self {
        match self {
            Self::Actor => Self::Film,
            Self::Film => Self::Actor,
        }
    }

    /// Where a record's count and its offsets start, given the length of its text.
    ///
    /// The actor "Cher" takes 5 bytes with her NUL. Her count is then at 6, and her offsets at 8.
    #[inline]
    pub(super) fn fields(self, text_bytes: usize) -> Fields {
        let nul_bytes = 1;
        let year_bytes = usize::from(self == Self::Film);
        let count_at = round_up(text_bytes + nul_bytes + year_bytes, size_of::<u16>());
        let offsets_at = round_up(count_at + size_of::<u16>(), size_of::<u32>());
        Fields { count_at, offsets_at }
    }
}

/// Where the parts of a record start, in bytes from its own start.
pub(super) struct Fields {
    pub count_at: usize,
    pub offsets_at: usize,
}

/// The next multiple of a power of two. Unlike `next_multiple_of`, it has no branch.
#[inline]
fn round_up(bytes: usize, alignment: usize) -> usize {
    (bytes + alignment - 1) & !(alignment - 1)
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Actor => "actor",
            Self::Film => "film",
        })
    }
}

/// The order of the bytes in a count or an offset.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ByteOrder {
    /// Least significant first.
    Little,
    /// Most significant first.
    Big,
}

impl ByteOrder {
    /// Swaps between this order and little-endian, in either direction.
    #[inline]
    pub(super) fn arrange<const N: usize>(self, mut bytes: [u8; N]) -> [u8; N] {
        if self == Self::Big {
            bytes.reverse();
        }
        bytes
    }

    #[inline]
    pub(super) fn read(self, bytes: [u8; 4]) -> u32 {
        match self {
            Self::Little => u32::from_le_bytes(bytes),
            Self::Big => u32::from_be_bytes(bytes),
        }
    }
}

impl fmt::Display for ByteOrder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Little => "little-endian",
            Self::Big => "big-endian",
        })
    }
}

/// A film's year as stored: years since 1900 in one byte, with 255 for unknown.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Year(pub(super) u8);

impl Year {
    /// No year is stored.
    pub const UNKNOWN: Self = Self(u8::MAX);

    /// The stored form of a year. One outside 1900 to 2154 becomes unknown.
    #[must_use]
    pub fn new(year: Option<i64>) -> Self {
        year.and_then(|year| u8::try_from(year.checked_sub(1900)?).ok()).map_or(Self::UNKNOWN, Self)
    }

    /// The calendar year, if it is known.
    #[must_use]
    pub fn get(self) -> Option<u16> {
        (self != Self::UNKNOWN).then(|| 1900 + u16::from(self.0))
    }

    /// Whether a C++ solution that reads the byte as a signed `char` gets it right.
    #[must_use]
    pub fn is_portable(self) -> bool {
        i8::try_from(self.0).is_ok()
    }
}
