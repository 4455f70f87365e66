//! The rows of one dump. A second thread reads and decompresses while this one parses.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use super::Stop;
use crate::Error;
use crate::threads::read_ahead;

const BLOCK: usize = 1 << 18;
const MAX_LINE: usize = 1 << 24;

/// A line, and the wanted cells if it has the header's shape. Quotes mean nothing here.
pub(super) struct Row<'a, const N: usize> {
    pub line: u64,
    pub text: &'a [u8],
    pub cells: Option<[&'a [u8]; N]>,
}

/// Whole lines, and how much of the file lies behind them.
type Block = io::Result<(Vec<u8>, u64)>;

/// Visits each row that is not blank. `progress` gets bytes of the file, and says whether to go on.
pub(super) fn read_rows<const N: usize>(
    path: &Path,
    headings: [&str; N],
    progress: &mut dyn FnMut(u64) -> bool,
    mut visit: impl FnMut(Row<'_, N>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let file = File::open(path).map_err(Error::io("open", path))?;
    let mut blocks = Blocks::new(&file).map_err(|error| explain(path, error))?;
    read_ahead(&mut blocks, |blocks| {
        let (mut header, mut line) = (None::<Header<N>>, 0);
        for block in blocks {
            let (block, position) = block.map_err(|error| explain(path, error))?;
            let mut start = 0;
            for end in memchr::memchr_iter(b'\n', &block) {
                let text = &block[std::mem::replace(&mut start, end + 1)..end];
                let text = text.strip_suffix(b"\r").unwrap_or(text);
                line += 1;
                match &header {
                    None => {
                        header = Some(Header::read(text, headings).ok_or(Stop::NotAsPublished)?);
                    }
                    Some(header) if text.trim_ascii().is_empty() || text == header.text => {}
                    Some(header) => visit(Row { line, text, cells: header.cells(text) })?,
                }
            }
            if !progress(position) {
                return Err(Stop::Interrupted);
            }
        }
        header.map(drop).ok_or(Stop::NotAsPublished)
    })
}

/// A file's text, decompressed if need be, in blocks of whole lines.
struct Blocks<'a> {
    file: &'a File,
    text: Box<dyn Read + Send + 'a>,
    /// The start of a line whose end has not been read.
    rest: Vec<u8>,
    has_ended: bool,
}

impl<'a> Blocks<'a> {
    fn new(file: &'a File) -> io::Result<Self> {
        let mut raw = BufReader::with_capacity(BLOCK, file);
        let text: Box<dyn Read + Send> = if raw.fill_buf()?.starts_with(b"\x1f\x8b") {
            Box::new(MultiGzDecoder::new(raw))
        } else {
            Box::new(raw)
        };
        Ok(Self { file, text, rest: Vec::new(), has_ended: false })
    }

    fn read(&mut self) -> Block {
        let mut block = std::mem::take(&mut self.rest);
        while block.len() <= MAX_LINE {
            let old = block.len();
            block.reserve(BLOCK + 1);
            self.has_ended = self.text.by_ref().take(BLOCK as u64).read_to_end(&mut block)? < BLOCK;
            if self.has_ended {
                block.push(b'\n');
            }
            if let Some(last) = memchr::memrchr(b'\n', &block[old..]) {
                self.rest = block.split_off(old + last + 1);
                return Ok((block, self.file.stream_position()?));
            }
        }
        Err(io::ErrorKind::FileTooLarge.into())
    }
}

impl Iterator for Blocks<'_> {
    type Item = Block;

    fn next(&mut self) -> Option<Block> {
        if self.has_ended {
            return None;
        }
        let block = self.read();
        self.has_ended |= block.is_err();
        Some(block)
    }
}

fn explain(path: &Path, error: io::Error) -> Stop {
    use io::ErrorKind::{FileTooLarge, InvalidData, InvalidInput, UnexpectedEof};
    match error.kind() {
        // Perhaps the lines end in a bare CR.
        FileTooLarge => Stop::NotAsPublished,
        InvalidData | InvalidInput | UnexpectedEof => {
            Error::unusable(path, "the compressed file is cut short or damaged. Get it again.")
                .into()
        }
        _ => Error::io("read", path)(error).into(),
    }
}

struct Header<const N: usize> {
    text: Vec<u8>,
    /// For each column, its place among the wanted ones.
    wanted: Vec<Option<usize>>,
}

impl<const N: usize> Header<N> {
    fn read(text: &[u8], headings: [&str; N]) -> Option<Self> {
        let text = text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(text);
        let place = |cell: &[u8]| headings.iter().position(|heading| heading.as_bytes() == cell);
        let wanted: Vec<_> = text.split(|&byte| byte == b'\t').map(place).collect();
        let once = |place| wanted.iter().filter(|&&found| found == Some(place)).count() == 1;
        ((0..N).all(once) && !text.contains(&b'\r')).then(|| Self { text: text.to_vec(), wanted })
    }

    fn cells<'a>(&self, text: &'a [u8]) -> Option<[&'a [u8]; N]> {
        let (mut cells, mut found) = ([&text[..0]; N], 0);
        let mut given = text.split(|&byte| byte == b'\t');
        for (&wanted, cell) in self.wanted.iter().zip(&mut given) {
            if let Some(place) = wanted {
                cells[place] = cell.trim_ascii();
                found += 1;
            }
        }
        (found == N && given.all(<[u8]>::is_empty)).then_some(cells)
    }
}
