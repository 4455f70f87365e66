"""A submission's results, and the forms that they can be written in."""

from collections.abc import Callable
from dataclasses import dataclass

from sixdeg._errors import ArgumentError
from sixdeg._io.wording import listed
from sixdeg.grading._reports import formats, github, gradescope, html
from sixdeg.grading._results.case_result import CaseResult, concealed, total

FORMATS: dict[str, Callable[[list[CaseResult]], str]] = {
    "text": formats.text,
    "json": formats.json_report,
    "junit": formats.junit,
    "gradescope": gradescope.results_file,
    "html": html.page,
    "github": github.annotations,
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
        """The weight of the cases that passed, and the share that the others earned."""
        return total(result.score for result in self.results)

    @property
    def max_score(self) -> float:
        """The weight of all cases."""
        return total(result.weight for result in self.results)

    def render(self, format: str = "text", *, show_hidden: bool = False) -> str:
        """The report as `text`, `json`, `junit`, `gradescope`, `html` or `github` annotations.

        A hidden case gives only its name and verdict, unless `show_hidden`. Gradescope gets it
        whole, because Gradescope does the hiding.

        Raises:
            ArgumentError: If there is no such format.
        """
        if format not in tuple(FORMATS):
            raise ArgumentError(f"format must be {listed(list(FORMATS), 'or')}.")
        whole = show_hidden or format == "gradescope"
        return FORMATS[format](self.results if whole else list(map(concealed, self.results)))

    def __str__(self) -> str:
        return self.render()
