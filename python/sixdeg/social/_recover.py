"""Saving what a damaged store still holds."""

from sixdeg import _core
from sixdeg._io import arguments
from sixdeg._io.arguments import PathLike
from sixdeg._io.wording import counted
from sixdeg.social._store import Loaded


def recover(path: PathLike, output: PathLike) -> Loaded:
    """Makes a new store of all that can still be read from a damaged one, which is not changed.

    >>> from sixdeg.social import Store
    >>> with Store("old") as store:
    ...     store.insert("Ann", 30, "Vet")
    >>> report = recover("old", "new")
    >>> "Ann" in Store("new")
    True

    Args:
        path: The damaged store's folder.
        output: A folder that is new or empty.

    Returns:
        How many people and friendships were saved, with `notes` on what was lost or is in doubt.

    Raises:
        DataError: If no profile can be read, or `output` has files in it.
    """
    saved = _core.recover_store(arguments.path(path), arguments.path(output, "output"))
    notes = []
    if lost := saved["lost_people"]:
        notes.append(f"Lost {counted(lost, 'profile')}, and any friendships with those people.")
    if one_sided := saved["one_sided"]:
        notes.append(f"Kept {counted(one_sided, 'friendship')} that only one side still listed.")
    for file in ("profiles", "friendships"):
        if not saved[f"{file}_verified"]:
            notes.append(f"No checksum vouches for the {file}, so some may be altered or missing.")
    return Loaded(saved["people"], saved["friendships"], notes)
