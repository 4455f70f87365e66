"""Gradescope's `results.json`."""

import json

from sixdeg.grading._results.case_result import CaseResult, details, total

_DECIMALS = 4


def results_file(
    results: list[CaseResult], *, points: float | None = None, output: str = ""
) -> str:
    """The file's text.

    Args:
        results: Hidden cases are whole in it, because Gradescope does the hiding.
        points: What a full score is worth. By default, the cases' weights are the points.
        output: What to say above the cases, such as a compiler's errors.
    """
    weight = total(result.weight for result in results)
    scale = points / weight if points is not None and weight else 1
    report = {
        "score": round(total(result.score for result in results) * scale, _DECIMALS),
        "execution_time": round(sum(result.seconds for result in results)),
        "output": output,
        # By default the top output is HTML, in which `vector<film>` would lose its second half.
        "output_format": "text",
        "test_name_format": "text",
        "test_output_format": "text",
        "stdout_visibility": "hidden",
        "tests": [_test(result, scale) for result in results],
    }
    return json.dumps(report, indent=2) + "\n"


def _test(result: CaseResult, scale: float) -> dict[str, object]:
    lines = details(result)
    for heading, text in (("Arguments:", result._arguments), ("Input:", result._input)):
        if text:
            lines += [heading, *(f"  {line}" for line in text.split("\n"))]
    return {
        "name": result.name,
        "score": round(result.score * scale, _DECIMALS),
        "max_score": round(result.weight * scale, _DECIMALS),
        "status": "passed" if result.passed else "failed",
        "output": "\n".join(lines),
        # Not "hidden", which would keep students from ever seeing what they lost marks on.
        "visibility": "after_published" if result.hidden else "visible",
    }
