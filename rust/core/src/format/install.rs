//! Replacing both files of a database as one step.
//!
//! Two renames cannot be atomic together, so for a moment both names become symbolic links
//! through one more link, and that one is switched:
//!
//! ```text
//! actors.data -> .sixdeg-build/live/actors.data      .sixdeg-build/live -> old, then -> new
//! movies.data -> .sixdeg-build/live/movies.data
//! ```
//!
//! Invariant: between any two system calls, the two names give a matching pair, to any program.
//! A finished install leaves two plain files; the next install tidies up after a killed one.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use super::{FileNames, Image};
use crate::{Error, Result};

const STAGE: &str = ".sixdeg-build";

/// Writes a database into `folder`, in place of any that is there.
///
/// # Errors
/// If the folder holds a database under the other course's names, or the system refuses. The
/// old database is then still whole.
pub fn install(image: &Image, folder: &Path, names: FileNames) -> Result<()> {
    install_in_steps(image, folder, names, &mut || Ok(()))
}

/// `step` runs between system calls, so that a test can stop the install at each.
fn install_in_steps(image: &Image, folder: &Path, names: FileNames, step: Step<'_>) -> Result<()> {
    refuse_obstacles(folder, names)?;
    fs::create_dir_all(folder).map_err(Error::io("create the folder", folder))?;
    let _turn = take_turn(folder);
    settle(folder).map_err(Error::io("tidy up after an earlier build", folder))?;
    let replaced = replace(image, folder, names.names(), step);
    let settled = settle(folder);
    replaced.and(settled).map_err(Error::io("write the database", folder))
}

type Step<'a> = &'a mut dyn FnMut() -> io::Result<()>;

fn refuse_obstacles(folder: &Path, names: FileNames) -> Result<()> {
    for other in FileNames::ALL.into_iter().filter(|&other| other != names) {
        if other.paths(folder).iter().all(|path| path.exists()) {
            let [actors, films] = other.names();
            return Err(Error::unusable(
                folder,
                format!(
                    "there is already a database here, named {actors} and {films}. \
                     Use those file names or another folder."
                ),
            ));
        }
    }
    match names.paths(folder).iter().find(|path| path.exists() && !path.is_file()) {
        Some(path) => {
            Err(Error::unusable(path, "not a regular file. Move it or use another folder."))
        }
        None => Ok(()),
    }
}

/// Waits for any other install into the folder. Where folders cannot be locked, goes ahead.
fn take_turn(folder: &Path) -> Option<File> {
    File::open(folder).ok().filter(|folder| folder.lock().is_ok())
}

fn replace(image: &Image, folder: &Path, names: [&str; 2], step: Step<'_>) -> io::Result<()> {
    let stage = folder.join(STAGE);
    let new = stage.join("new");
    fs::create_dir_all(&new)?;
    for (name, bytes) in names.into_iter().zip([&image.actors, &image.films]) {
        step()?;
        let mut file = File::create(new.join(name))?;
        file.write_all(bytes)?;
        if let Ok(old) = folder.join(name).metadata() {
            file.set_permissions(old.permissions())?;
        }
        file.sync_all()?;
    }
    sync(&new);
    step()?;
    if keep_old(folder, names).is_err() {
        // No links on this file system: two renames, back to back, are the best there is.
        return names
            .into_iter()
            .try_for_each(|name| fs::rename(new.join(name), folder.join(name)));
    }
    for name in names {
        step()?;
        relink(&Path::new(STAGE).join("live").join(name), &folder.join(name), &stage)?;
    }
    sync(folder);
    step()?;
    relink(Path::new("new"), &stage.join("live"), &stage)?;
    sync(&stage);
    step()
}

/// Makes `live` give the present files, if there are any.
fn keep_old(folder: &Path, names: [&str; 2]) -> io::Result<()> {
    let stage = folder.join(STAGE);
    fs::create_dir(stage.join("old"))?;
    for name in names {
        if let Ok(file) = folder.join(name).canonicalize() {
            link_or_copy(&file, &stage.join("old").join(name))?;
        }
    }
    sync(&stage.join("old"));
    symlink(Path::new("old"), &stage.join("live"))?;
    sync(&stage);
    Ok(())
}

/// Turns any link into the stage back into the plain file that it gives, then drops the stage.
fn settle(folder: &Path) -> io::Result<()> {
    let stage = folder.join(STAGE);
    if !stage.try_exists()? {
        return Ok(());
    }
    for name in FileNames::ALL.into_iter().flat_map(FileNames::names) {
        let path = folder.join(name);
        if !path.read_link().is_ok_and(|target| target.starts_with(STAGE)) {
            continue;
        }
        match path.canonicalize() {
            Ok(file) => {
                let spare = stage.join("spare");
                fs::remove_file(&spare).ok();
                link_or_copy(&file, &spare)?;
                fs::rename(spare, path)?;
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => fs::remove_file(path)?,
            Err(error) => return Err(error),
        }
    }
    sync(folder);
    fs::remove_dir_all(stage)
}

fn link_or_copy(file: &Path, copy: &Path) -> io::Result<()> {
    fs::hard_link(file, copy).or_else(|_| {
        fs::copy(file, copy)?;
        File::open(copy)?.sync_all()
    })
}

/// Points `link` at `target`, atomically.
fn relink(target: &Path, link: &Path, stage: &Path) -> io::Result<()> {
    let spare = stage.join("spare");
    symlink(target, &spare)?;
    fs::rename(spare, link)
}

/// Makes a folder's entries durable, where the system allows it.
fn sync(folder: &Path) {
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
}

#[cfg(unix)]
fn symlink(target: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, link)
}

#[cfg(not(unix))]
fn symlink(_target: &Path, _link: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(all(test, unix))]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

    use super::*;

    fn image(tag: &str) -> Image {
        Image { actors: format!("{tag} actors").into(), films: format!("{tag} films").into() }
    }

    fn read(folder: &Path) -> Image {
        let [actors, films] = FileNames::Unsw.paths(folder).map(|path| fs::read(path).unwrap());
        Image { actors, films }
    }

    /// Stops an install at each step in turn, and returns the pair that was left each time.
    fn stop_everywhere(halt: fn() -> io::Result<()>) -> Vec<Image> {
        let mut left = Vec::new();
        loop {
            let folder = tempfile::tempdir().unwrap();
            let folder = folder.path();
            install(&image("old"), folder, FileNames::Unsw).unwrap();
            let mut steps = 0..left.len();
            let mut step = || steps.next().map_or_else(halt, |_| Ok(()));
            let run = || install_in_steps(&image("new"), folder, FileNames::Unsw, &mut step);
            if let Ok(Ok(())) = catch_unwind(AssertUnwindSafe(run)) {
                return left;
            }
            left.push(read(folder));

            install(&image("next"), folder, FileNames::Unsw).unwrap();
            assert_eq!(read(folder), image("next"));
            let entries =
                fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_type().unwrap());
            assert_eq!(entries.map(|kind| kind.is_file()).collect::<Vec<_>>(), [true, true]);
        }
    }

    #[test]
    fn a_failure_or_a_kill_at_any_step_leaves_a_matching_pair() {
        let expected = ["old", "old", "old", "old", "old", "old", "new"].map(image);
        assert_eq!(stop_everywhere(|| Err(io::ErrorKind::StorageFull.into())), expected);
        // Unwinding skips the tidying, as a kill does.
        assert_eq!(stop_everywhere(|| resume_unwind(Box::new(()))), expected);
    }
}
