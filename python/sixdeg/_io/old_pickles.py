"""Pickles name the module of each class, so modules that have moved can still be imported.

Every command pays for this file as it starts, so it imports nothing until a pickle needs it.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec
    from types import ModuleType

#: Each module that a release had, and the one that now has its classes.
_MOVED = {
    "sixdeg._all_chains": "sixdeg._query.all_chains",
    "sixdeg._chain": "sixdeg._query.chain",
    "sixdeg._database": "sixdeg._query.database",
    "sixdeg._distances": "sixdeg._query.distances",
    "sixdeg._network": "sixdeg._query.network",
    "sixdeg.grading._difference": "sixdeg.grading._results.difference",
    "sixdeg.grading._gradebook": "sixdeg.grading._class.gradebook",
    "sixdeg.grading._record": "sixdeg.grading._marking.record",
    "sixdeg.grading._report": "sixdeg.grading._reports.report",
    "sixdeg.grading._result": "sixdeg.grading._results.case_result",
    "sixdeg.grading._verdict": "sixdeg.grading._suites.verdict",
}


class _MovedModules:
    """The finder and the loader that Python asks last."""

    def find_spec(self, name: str, *_: object) -> "ModuleSpec | None":
        if name not in _MOVED:
            return None
        from importlib.machinery import ModuleSpec

        return ModuleSpec(name, self)  # type: ignore[arg-type]

    def create_module(self, _spec: "ModuleSpec") -> None:
        """Python's usual empty module will do, since it is replaced."""

    def exec_module(self, module: "ModuleType") -> None:
        from importlib import import_module

        sys.modules[module.__name__] = import_module(_MOVED[module.__name__])


def install() -> None:
    """Lets the old names be imported."""
    sys.meta_path.append(_MovedModules())
