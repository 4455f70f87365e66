//! The memory map.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::ops::Deref;

use memmap2::Mmap;

/// A file's contents.
#[derive(Debug)]
pub(crate) enum Bytes {
    Mapped(Mmap),
    Owned(Vec<u8>),
}

impl Bytes {
    pub fn map(file: &File) -> io::Result<Self> {
        // SAFETY: not fully. If another program rewrites the file in place, the bytes change
        // under us, and if it truncates the file, a read raises SIGBUS. No portable call
        // prevents that. Every read is bounds-checked against the mapped length, and our own
        // writer replaces files by renaming, which leaves a live map alone.
        unsafe { Mmap::map(file) }.map(Self::Mapped)
    }
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Mapped(map) => map,
            Self::Owned(bytes) => bytes,
        }
    }
}
