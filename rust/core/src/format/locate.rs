//! Finding the two files from the path that a user gives.

use std::path::{Path, PathBuf};

use crate::{Error, Result};

/// What a course calls the two files.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileNames {
    /// `actors.data` and `movies.data`.
    Unsw,
    /// `actordata` and `moviedata`.
    Stanford,
}

impl FileNames {
    pub(super) const ALL: [Self; 2] = [Self::Unsw, Self::Stanford];

    /// The names of the actor file and the film file.
    #[must_use]
    pub fn names(self) -> [&'static str; 2] {
        match self {
            Self::Unsw => ["actors.data", "movies.data"],
            Self::Stanford => ["actordata", "moviedata"],
        }
    }

    pub(super) fn paths(self, folder: &Path) -> [PathBuf; 2] {
        self.names().map(|name| folder.join(name))
    }
}

/// The actor file and the film file, given either of them, their folder, or the parent of
/// Stanford's `little-endian` and `big-endian` folders.
pub(super) fn locate(path: &Path) -> Result<[PathBuf; 2]> {
    let candidates: Vec<[PathBuf; 2]> =
        if path.metadata().map_err(Error::io("open", path))?.is_dir() {
            [path.to_owned(), path.join("little-endian"), path.join("big-endian")]
                .iter()
                .flat_map(|folder| FileNames::ALL.map(|names| names.paths(folder)))
                .collect()
        } else {
            let folder = path.parent().unwrap_or(path);
            let pairs = FileNames::ALL.into_iter().map(|names| names.paths(folder));
            pairs.filter(|pair| pair.iter().any(|file| file == path)).collect()
        };
    let mut half = None;
    for pair in candidates {
        let present = |file: &PathBuf| match file.try_exists() {
            Err(error) if error.kind() == std::io::ErrorKind::NotADirectory => Ok(false),
            outcome => outcome.map_err(Error::io("open", file)),
        };
        match (present(&pair[0])?, present(&pair[1])?) {
            (true, true) => return Ok(pair),
            (false, false) => {}
            (has_actors, _) => half = half.or_else(|| Some(pair[usize::from(has_actors)].clone())),
        }
    }
    Err(match half {
        Some(missing) => {
            Error::unusable(&missing, "this file is missing. A database needs both of its files.")
        }
        None => Error::unusable(
            path,
            "no database here. Give the folder that holds actors.data and movies.data \
             (or actordata and moviedata).",
        ),
    })
}
