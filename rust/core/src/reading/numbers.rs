//! The usual line of a large edge list: plain numbers, and nothing that needs care.

/// The ends of an edge, and the line that they were on.
pub(super) struct Line {
    pub ends: [u32; 2],
    pub cells: usize,
    /// With its newline.
    pub length: usize,
}

/// Recognises such lines. Any other is left to the general splitters, which agree with it.
#[derive(Debug)]
pub(super) struct Numbers {
    is_separator: [bool; 256],
    /// Whether a run of separators counts as one.
    allows_runs: bool,
}

impl Numbers {
    pub fn new(separators: &str, allows_runs: bool) -> Self {
        let mut is_separator = [false; 256];
        for byte in separators.bytes().filter(|&byte| byte.is_ascii() && byte != b'\n') {
            is_separator[usize::from(byte)] = true;
        }
        Self { is_separator, allows_runs }
    }

    /// The line that `text` starts with, if it ends in a newline and is such a line.
    #[inline]
    pub fn line(&self, text: &[u8], ends: [usize; 2]) -> Option<Line> {
        let mut line = Line { ends: [0; 2], cells: 0, length: 0 };
        loop {
            let rest = &text[line.length..];
            if line.cells == ends[0] || line.cells == ends[1] {
                let (number, digits) = leading_number(*rest.first_chunk()?)?;
                line.ends[usize::from(line.cells != ends[0])] = number;
                line.length += digits;
            } else {
                let is_plain = |&&byte: &&u8| {
                    (byte.is_ascii_alphanumeric() || b".-+:".contains(&byte))
                        && !self.is_separator[usize::from(byte)]
                };
                line.length += Some(rest.iter().take_while(is_plain).count()).filter(|&n| n > 0)?;
            }
            line.cells += 1;
            let after = *text.get(line.length)?;
            line.length += 1;
            if after == b'\n' {
                return (line.cells > ends[0].max(ends[1]) && ends[0] != ends[1]).then_some(line);
            }
            if !self.is_separator[usize::from(after)] {
                return None;
            }
            while self.allows_runs && self.is_separator[usize::from(*text.get(line.length)?)] {
                line.length += 1;
            }
        }
    }
}

/// The value of the digits that eight bytes start with, and how many there are.
///
/// `None` if there are none, or if they start with a needless zero, since `007` is not `7`.
/// All eight are handled at once in one word, because a loop mispredicts where a number ends.
#[inline]
fn leading_number(bytes: [u8; 8]) -> Option<(u32, usize)> {
    const EACH_BYTE: u64 = u64::MAX / 0xff;
    let values = u64::from_le_bytes(bytes) ^ (EACH_BYTE * u64::from(b'0'));
    // Adding 118 sets the top bit of a byte that is over 9.
    let not_digits = (values.wrapping_add(EACH_BYTE * 118) | values) & (EACH_BYTE * 0x80);
    let digits = not_digits.trailing_zeros() as usize / 8;
    if digits == 0 || (bytes[0] == b'0' && digits > 1) {
        return None;
    }
    // Joins neighbouring digits into twos, the twos into fours, and the fours into one number.
    let ones = values << (8 * (8 - digits));
    let twos = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    let number = fours.wrapping_mul(10_000).wrapping_add(fours >> 32) & 0xffff_ffff;
    Some((u32::try_from(number).ok()?, digits))
}
