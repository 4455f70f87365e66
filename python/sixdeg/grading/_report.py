"""A submission's results, and the forms that they can be written in."""

from collections.abc import Callable
from dataclasses import dataclass

from sixdeg._errors import ArgumentError
from sixdeg._wording import listed
from sixdeg.grading import _formats, _html
from sixdeg.grading._result import CaseResult, concealed

FORMATS: dict[str, Callable[[list[CaseResult]], str]] = {
    "text": _formats.text,
    "json": _formats.json_report,
    "junit": _formats.junit,
    "gradescope": _formats.gradescope,
    "html": _html.page,
    "github": _formats.github,
}


@dataclass(frozen=True)
class Report:
    """The result of every case, in order of name."""

    results: list[CaseResult]

    @property
    def passed(self) -> bool:
        """Whether every case passed."""
        return all(result.passed for result in self.results)

    @property
    def score(self) -> float:
        """The weight of the cases that passed."""
        return sum(result.score for result in self.results)

    @property
    def max_score(self) -> float:
        """The weight of all cases."""
        return sum(result.weight for result in self.results)

    def render(self, format: str = "text", *, show_hidden: bool = False) -> str:
        """The report as `text`, `json`, `junit`, `gradescope`, `html` or `github` annotations.

        A hidden case gives only its name and verdict, unless `show_hidden`. Gradescope gets it
        whole, because Gradescope does the hiding.
        """
        if format not in tuple(FORMATS):
            raise ArgumentError(f"format must be {listed(list(FORMATS), 'or')}.")
        whole = show_hidden or format == "gradescope"
        return FORMATS[format](self.results if whole else list(map(concealed, self.results)))

    def __str__(self) -> str:
        return self.render()
