"""Reading a network's file, whichever kind it is."""

from sixdeg import _core
from sixdeg._io.layout import Given, Layout
from sixdeg._io.networks import documents, numbered
from sixdeg._io.networks.lists import CountRows, ListPlanner
from sixdeg._io.networks.matrices import matrix_plan
from sixdeg._io.networks.names import read_names
from sixdeg._io.networks.pajek import read_pajek
from sixdeg._io.networks.plan import Plan, Sample, load, note_on_direction
from sixdeg._io.networks.signatures import refuse_by_name, signature_of
from sixdeg._io.text import TextFile

WITH_OWN_NAMES = ("pajek", "json", *documents.TITLES)


def read_network(
    file: TextFile, names: TextFile | None, format: str | None, given: Given
) -> _core.Graph:
    """Reads both files."""
    sample = Sample.of(file)
    signature = signature_of(sample)
    if signature == "pajek":
        loader = read_pajek(file)
    elif signature == "json":
        loader = documents.read_node_link(file)
    elif signature in documents.TITLES:
        loader = documents.read_with_networkx(file, signature)
    else:
        loader = _read_lines(file, sample, format, given)
    if not loader.counts()["nodes"]:
        raise file.error("there is no node in it.")
    if names:
        read_names(names, loader)
    return loader.finish(has_own_names=signature in WITH_OWN_NAMES and not names)


def plan_for(
    file: TextFile, sample: Sample, format: str | None, given: Given, count: CountRows
) -> Plan:
    """How to read a file that has an edge, a list or a row of a matrix on each line."""
    signature = signature_of(sample)
    if signature == "matrix market":
        return numbered.matrix_market(file, sample)
    if signature == "konect":
        return numbered.konect(file, sample)
    if signature == "dimacs" and format != "adjacency":
        return numbered.dimacs(sample)
    refuse_by_name(file, sample, is_format_given=bool(format))
    plan = None
    if format == "matrix" or not (format or given.columns):
        plan = matrix_plan(file, sample, given, is_named=bool(format))
    return plan or ListPlanner(file, sample, format, given, count).plan()


def may_be_metis(sample: Sample, format: str | None, given: Given) -> bool:
    """Whether the user has left METIS open."""
    return format == "metis" or (not format and given == Given() and not signature_of(sample))


def _read_lines(
    file: TextFile, sample: Sample, format: str | None, given: Given
) -> _core.NetworkLoader:
    def count_rows(layout: Layout, limit: int) -> int:
        reader = _core.Reader(layout)
        for block in file.blocks():
            reader.count(block, False)
            if reader.tally()["rows"] > limit:
                break
        reader.count("", True)
        return reader.tally()["rows"]

    if may_be_metis(sample, format, given) and (
        metis := numbered.read_metis(file, sample, is_named=bool(format))
    ):
        return metis
    plan = plan_for(file, sample, format, given, count_rows)
    loader = load(file, plan)
    if sample.says_directed() or (plan.is_directed_unless_symmetric and not loader.is_symmetric()):
        note_on_direction(file)
    if not sample.is_whole and not plan.layout.header and not plan.expects_numbers:
        _warn_of_late_header(file, loader)
    return loader


def _warn_of_late_header(file: TextFile, loader: _core.NetworkLoader) -> None:
    for one, other in (("source", "target"), ("Source", "Target"), ("from", "to"), ("From", "To")):
        if loader.has(one) and loader.has(other):
            file.notes.append(
                f'{file.name}: took "{one}" and "{other}" as nodes. If they are a header that '
                "sorting has moved, put it on line 1."
            )
