"""Confining a command by running it as a user who has no rights. Only root can do this."""

import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from sixdeg._errors import ArgumentError
from sixdeg._io.system_errors import reported


class OtherUser:
    """An account for submissions, on a machine that is thrown away after one of them.

    Root must not follow a link that a submission made. So it looks into the account's folders
    only between runs, when the supervisor has killed all of the account's processes.
    """

    def __init__(self, name: str) -> None:
        import pwd

        setpriv = shutil.which("setpriv")
        if setpriv is None:
            raise ArgumentError("setpriv is not on the PATH. Install util-linux.")
        self._setpriv = setpriv
        try:
            account = pwd.getpwnam(name)
        except KeyError:
            raise ArgumentError(f"There is no user {name}. Run setup.sh first.") from None
        self._user = account.pw_uid
        self._group = account.pw_gid

    def command_line(self, command: list[str]) -> list[str]:
        """The command, as run by this user and with no way to gain rights."""
        identity = [f"--reuid={self._user}", f"--regid={self._group}", "--clear-groups"]
        return [self._setpriv, *identity, "--no-new-privs", "--", *command]

    def hand_over(self, folder: str | Path) -> None:
        """Gives the user a folder that root has just filled. Links in it are not followed."""
        os.lchown(folder, self._user, self._group)
        for parent, folders, files in os.walk(folder):
            for name in [*folders, *files]:
                os.lchown(os.path.join(parent, name), self._user, self._group)


def link_absolute_paths(data: str, data_paths: Sequence[str]) -> None:
    """Makes each of the staff's absolute paths lead to the database, on the real file system."""
    for path in data_paths:
        if not os.path.isabs(path):
            continue
        place = Path(path)
        with reported("put the database there", place):
            if place.is_symlink():
                place.unlink()
            place.parent.mkdir(parents=True, exist_ok=True)
            place.symlink_to(data)
