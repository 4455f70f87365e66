//! What can go wrong, worded for the person who has to put it right.

use std::io;
use std::path::{Path, PathBuf};

use crate::format::Damage;

/// The result of anything in this crate that reads or writes users' data.
pub type Result<T> = std::result::Result<T, Error>;

/// Why data could not be read or written.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The operating system refused.
    #[error("{}: cannot {action}: {}.", path.display(), cause(source))]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// What was attempted, as a verb.
        action: &'static str,
        /// The system's reason.
        source: io::Error,
    },
    /// A file or folder is not what it has to be.
    #[error("{}: {problem}", path.display())]
    Unusable {
        /// The file or folder.
        path: PathBuf,
        /// What is wrong, and the remedy.
        problem: String,
    },
    /// A database file breaks the format.
    #[error("{}: {damage}. {}", path.display(), damage.remedy())]
    Damaged {
        /// The file at fault.
        path: PathBuf,
        /// The rule that it breaks.
        damage: Box<Damage>,
    },
    /// The data is beyond what a format can hold.
    #[error("{0}")]
    Limit(String),
    /// A step needs about this many bytes more than the system will give.
    #[error(
        "Out of memory: the next step needs about {} MB more. Free some, or raise the limit.",
        .0.div_ceil(1_000_000)
    )]
    OutOfMemory(usize),
    /// The caller asked to stop.
    #[error("Interrupted.")]
    Interrupted,
    /// A value breaks a rule.
    #[error("{0}")]
    Refused(String),
    /// A line of some text is wrong. Only the caller knows which file that was.
    #[error("line {line}: {problem}")]
    Line {
        /// From 1.
        line: u64,
        /// What is wrong, and the remedy.
        problem: String,
    },
}

impl Error {
    /// For `map_err`: attaches the path and the action to a system error.
    pub(crate) fn io(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io { path: path.to_owned(), action, source }
    }

    /// This error as one of a line of text, after `opening`. A lack of memory is no line's fault.
    pub(crate) fn at_line(self, line: u64, opening: &str) -> Self {
        match self {
            Self::OutOfMemory(_) => self,
            _ => Self::Line { line, problem: format!("{opening}{self}") },
        }
    }

    pub(crate) fn unusable(path: &Path, problem: impl Into<String>) -> Self {
        Self::Unusable { path: path.to_owned(), problem: problem.into() }
    }
}

/// The system's words without the error number, which tells a user nothing.
fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
