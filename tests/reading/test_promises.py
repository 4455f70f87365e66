"""What the reader of networks promises of every file of a kind, on generated files."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from fixtures import sixdeg
from sixdeg import DataError, Network

NUMBERS = st.integers(1, 9).map(str)
NAMES = st.sampled_from(["Ann", "Bo", "Cy", "Di", "Eli", "Fay"])
WEIGHTS = st.one_of(NUMBERS, st.sampled_from(["0", "-1", "0.5", "40", "1600000000"]))
LABELS = st.sampled_from(["friend", "rival", "2020-01-02"])
SEPARATORS = st.sampled_from(" \t,;")


def edge_lists(nodes, *extras):
    edges = st.tuples(nodes, nodes, *extras).filter(lambda edge: edge[0] != edge[1])
    return st.lists(edges, min_size=2, max_size=12, unique_by=lambda edge: frozenset(edge[:2]))


def links_of(edges):
    return {link for one, other, *_ in edges for link in ((one, other), (other, one))}


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("promises") / "graph"


def assert_is_read_or_asked_about(file, rows, separator, edges):
    """The file gives these edges, or else an error or a note names what settles it."""
    file.write_text("".join(f"{separator.join(row)}\n" for row in rows))
    try:
        network = Network(file)
    except DataError as error:
        said = str(error)
    else:
        found = {(one, other) for one in network for other in network.neighbours(one)}
        if found == links_of(edges):
            return
        said = " ".join(network.notes)
    assert any(remedy in said for remedy in ("format=", "columns=", "no_header=")), said


@settings(max_examples=400)
@given(edge_lists(NUMBERS, WEIGHTS) | edge_lists(NAMES, WEIGHTS), SEPARATORS)
def test_weights_are_never_silently_taken_for_neighbours(file, edges, separator):
    # Lists that all agree with each other are an adjacency list, as in `1 2 3`, `2 3 1`, `3 1 2`.
    listed = {(node, other) for node, *others in edges for other in others}
    assume(listed != links_of(listed))
    assert_is_read_or_asked_about(file, edges, separator, edges)


@settings(max_examples=300)
@given(edge_lists(NAMES, LABELS) | edge_lists(NUMBERS, LABELS), SEPARATORS)
def test_a_label_is_never_silently_made_a_node(file, edges, separator):
    assert_is_read_or_asked_about(file, edges, separator, edges)


@settings(max_examples=300)
@given(edge_lists(NUMBERS) | edge_lists(NAMES), SEPARATORS)
def test_a_line_of_counts_is_never_silently_made_an_edge(file, edges, separator):
    nodes = {node for edge in edges for node in edge}
    count = max(map(int, nodes)) if edges[0][0].isdigit() else len(nodes)
    assert_is_read_or_asked_about(file, [(str(count), str(len(edges))), *edges], separator, edges)


def test_a_remedy_is_an_argument_in_python_and_a_flag_on_the_command_line(file):
    file.write_text("1 2 3\n2 4 1")
    with pytest.raises(DataError, match='Give format="adjacency" or format="edges"'):
        Network(file)
    assert (
        "Give --from adjacency or --from edges" in sixdeg("centers", "--data", file, status=2).err
    )
