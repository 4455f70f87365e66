"""The command under test, made ready to run away from the folder where it was typed."""

import os
import re
import shlex
from collections.abc import Sequence
from pathlib import Path

from sixdeg._errors import ArgumentError
from sixdeg._wording import quoted
from sixdeg.grading._runner import Bench, Outcome, Runner
from sixdeg.grading._sandbox import Sandbox
from sixdeg.grading._suite import PROGRAMS, Case

Words = Sequence[str | os.PathLike[str]]

_PLACEHOLDER = re.compile(r"\{(data|program|dialect)\}")


def checked_words(command: Words, cases: Sequence[Case]) -> list[str]:
    """A command's words, once it is clear that every case can fill in its placeholders."""
    if isinstance(command, str) or not isinstance(command, Sequence) or not command:
        raise ArgumentError('Give the command as its words, such as ["./six-degrees", "{data}"].')
    if not all(isinstance(word, str | os.PathLike) and "\0" not in str(word) for word in command):
        raise ArgumentError("Each word of the command must be a str or a path, with no NUL.")
    words = [os.fsdecode(word) for word in command]
    used = set(_PLACEHOLDER.findall(" ".join(words)))
    for case in cases:
        for name, setting in (("data", "database"), ("program", "program")):
            if name in used and getattr(case, setting) is None:
                raise ArgumentError(
                    f"{case.input_path.parent}: the command uses {{{name}}}, but the suite has no "
                    f"{setting}. Set `{setting}` in suite.toml"
                    + ", or give --data" * (name == "data")
                    + "."
                )
    return words


def _filled(words: Sequence[str], case: Case, data: str) -> list[str]:
    values = {"data": data, "program": case.program or "", "dialect": case.dialect}
    return [_PLACEHOLDER.sub(lambda match: values[match[1]], word) for word in words]


def reproduction(words: Sequence[str], case: Case) -> str:
    """A shell line that runs the case again and shows how the output differs."""
    command = shlex.join(_filled(words, case, str(case.database)))
    stdin, golden = (shlex.quote(str(path)) for path in (case.input_path, case.golden_path))
    return f"{command} < {stdin} | diff -a - {golden}"


class Command:
    """A command whose relative paths start from `base`."""

    def __init__(
        self, words: list[str], base: Path, runner: Runner, sandbox: Sandbox | None
    ) -> None:
        self.words = words
        self._base, self._runner, self._sandbox = base.absolute(), runner, sandbox
        self._uses_data = any("{data}" in word for word in words)
        self._prepared: dict[object, tuple[list[str], list[str]]] = {}

    def _prepare(self, case: Case) -> tuple[list[str], list[str]]:
        """The words with paths made absolute, and the sandbox's walls."""
        key = (case.program, case.dialect)
        if key not in self._prepared:
            program, *arguments = _filled(self.words, case, "{data}")
            found = None if "/" in program else self._runner.which(program)
            files = [Path(found).absolute() if found else self._base / program]
            words = [str(files[0])]
            for word in arguments:
                # A bare word may be an option's value, even if a file happens to have its name.
                is_path = ("/" in word or "." in word) and os.path.exists(self._base / word)
                files += [self._base / word] * is_path
                words.append(str(self._base / word) if is_path else word)
            walls = []
            if sandbox := self._sandbox:
                paths = (path for file in files for path in (file, file.resolve()))
                walls = sandbox.walls(list(map(sandbox.needed_for, paths)))
            self._prepared[key] = words, walls
        return self._prepared[key]

    def check(self, cases: Sequence[Case]) -> None:
        """Refuses a program that cannot start, which is a mistake and not a failed case."""
        for case in cases:
            program, typed = Path(self._prepare(case)[0][0]), _filled(self.words, case, "")[0]
            if (
                typed in PROGRAMS
                and (self._base / typed).is_file()
                and program != self._base / typed
            ):
                raise ArgumentError(
                    f"{typed} would run {program}, not the one in this folder. "
                    f"Write ./{typed}, or the whole path."
                )
            if not (program.is_file() and os.access(program, os.X_OK)):
                problem = "is not executable" if program.exists() else "was not found"
                name = quoted(_filled(self.words, case, "{data}")[0], 200)
                remedy = "Leave out the quotes round the command" if " " in typed else "Build it"
                raise ArgumentError(f"The program {name} {problem}. {remedy}, or correct its name.")

    def run(self, bench: Bench, case: Case, most_golden: int = 0) -> Outcome:
        """Runs one case, allowing for a golden of up to `most_golden` bytes."""
        words, walls = self._prepare(case)
        data = bench.data(case.database) if case.database and self._uses_data else ""
        words = [word.replace("{data}", data) for word in words]
        line = Sandbox.around(walls, words, [bench.scratch], data) if walls else words
        outcome = bench.run(line, case.input, case.limits, most_golden or len(case.golden or b""))
        refusal = os.fsencode(f"bwrap: execvp {words[0]}: ")
        if walls and outcome.status == 1 and outcome.errors.startswith(refusal):
            return outcome._replace(limit="start", errors=outcome.errors[len(refusal) :].strip())
        return outcome
