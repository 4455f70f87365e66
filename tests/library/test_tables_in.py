"""Data frames, arrays and matrices as input."""

import pickle
import subprocess
import sys
import textwrap

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

from fixtures import contents
from sixdeg import ArgumentError, Database, Film, Network, sources

TABLES = [pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch]
LISTS = {"1": ["2", "3"], "2": [], "3": ["4"], "4": []}


def lists(network):
    return {name: network.neighbours(name) for name in network}


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("kind", [int, str, float])
@pytest.mark.parametrize(
    ("source", "target", "before", "after"),
    [
        ("a", "b", {}, {}),
        ("Origin", "Dest", {}, {"miles": [7, 8, 9]}),
        ("who", "whom", {"Unnamed: 0": [0, 1, 2], "score": [0.5, 1.5, 2.0]}, {}),
        ("user1", "user2", {"id": [5, 6, 7]}, {"weight": [1, 1, 1]}),
    ],
)
def test_a_table_gives_its_edges_and_names_what_it_ignored(
    table, kind, source, target, before, after
):
    ends = {source: list(map(kind, [1, 1, 3])), target: list(map(kind, [2, 3, 4]))}
    network = Network.from_edges(table(before | ends | after), directed=True)
    assert lists(network) == LISTS
    assert all(heading in network.notes[0] for heading in before | after)
    assert bool(network.notes) == bool(before | after)


@pytest.mark.parametrize("table", TABLES)
def test_two_rows_are_two_edges_and_headings_give_the_direction(table):
    edges = table({"followee": ["Bo", "Cy"], "follower": ["Ann", "Bo"]})
    network = Network.from_edges(edges, directed=True)
    assert network.chain("Ann", "Cy").people == ["Ann", "Bo", "Cy"]
    assert [chain.people for chain in network.chains(edges)] == [["Ann", "Bo"], ["Bo", "Cy"]]
    turned = Network.from_edges(edges, directed=True, columns={"source": "followee", "target": 2})
    assert (turned.chain("Ann", "Cy"), turned.chain("Cy", "Ann").degrees) == (None, 2)


PAIRS = np.array([[1, 2], [1, 3], [3, 4]])


@pytest.mark.parametrize(
    "edges",
    [
        *(PAIRS.astype(kind) for kind in ("u1", ">i4", "u8", "f2", "f8", "U3", object)),
        np.asfortranarray(PAIRS),
        np.ma.array(PAIRS),
        np.array([(1, 2, 0.5), (1, 3, 0.5), (3, 4, 1)], "i8,i8,f8"),
        np.array([[1, 2, 0.5], [1, 3, 0.5], [3, 4, 2], [3, 4, 1]]),
        pd.DataFrame(PAIRS),
        pd.DataFrame(PAIRS, dtype="Int64", index=[9, 8, 7]),
        pd.DataFrame(PAIRS, columns=["a", "b"]).astype("category"),
        pd.DataFrame(PAIRS, columns=["a", "b"]).groupby(["a", "b"]).size().to_frame("n"),
        pl.DataFrame(PAIRS).cast(pl.String).cast(pl.Categorical),
        pl.DataFrame(PAIRS).cast(pl.Int128),
        pa.table({"a": pa.chunked_array([[1], [1, 3]]), "b": [2, 3, 4]}).to_reader(),
        pd.Series([(1, 2), (1, 3), (3, 4)]),
        list(PAIRS),
        list(pd.DataFrame({"target": [2, 3, 4], "source": [1, 1, 3]}).itertuples()),
        nx.DiGraph(PAIRS.tolist()).edges(data=True),
        [("1", "2", 7), ("1", "3", 0.5), ("3", "4")],
    ],
    ids=lambda edges: type(edges).__name__,
)
def test_the_same_edges_in_any_container_give_the_same_network(edges):
    assert lists(Network.from_edges(edges, directed=True)) == LISTS


def test_ids_of_any_size_stay_exact():
    ids = [2**64 - 1, 2**63, 2**53 + 1, 2**53]
    for dtype, wanted in (("uint64", ids), ("int64", [*ids[2:], -(2**63), -1])):
        network = Network.from_edges(np.array(wanted, dtype).reshape(2, 2), nodetype=int)
        assert list(network) == wanted


@pytest.mark.parametrize(
    ("edges", "remedy"),
    [
        *((table({"a": [1, None], "b": [2, 3]}), "Row 2 .* Drop the rows") for table in TABLES),
        (pd.DataFrame({"a": ["x", None], "b": ["y", "z"]}), "Row 2 .* Drop the rows"),
        (pd.DataFrame({"a": [1, None], "b": [2, 3]}, dtype="Int64"), "Drop the rows"),
        (np.ma.array(PAIRS, mask=PAIRS == 4), "Row 3 .* Drop the rows"),
        (np.array([[0.5, 1], [1, 2], [2, 3]]), "whole number"),
        (np.array([[2.0**53, 1]]), "whole number"),
        (np.array([[True, False]]), "whole number"),
        (PAIRS.T, r"array\.T"),
        (np.zeros((2, 20_000)), r"array\.T"),
        (np.eye(4), "from_matrix"),
        (sparse.csr_array(np.eye(2)), "from_matrix"),
        (nx.grid_2d_graph(2, 2), "from_networkx"),
        (igraph.Graph.Ring(3), "to_networkx"),
        ([((0, 0), (0, 1))], "from_networkx"),
        (pl.LazyFrame({"a": [1], "b": [2]}), "collect"),
        (pd.DataFrame({"a;b": ["1;2"]}), "separator"),
        (pd.DataFrame({"hero": ["A"], "comic": ["B"]}), "sources.build"),
        (pd.DataFrame({"n": [0, 1, 2], "a": [7, 7, 8], "b": [8, 9, 9]}), "columns="),
        (pd.DataFrame({"a": ["x"], "n": [4], "b": ["y"]}), "columns="),
        ({"Ann": ["Bo", "Cy"]}, "dict of neighbours"),
        ([(1, 2, 3)], r"edge\[:2\]"),
        ("edges.csv", r"Network\(path\)"),
    ],
    ids=lambda value: value if isinstance(value, str) else type(value).__name__,
)
def test_what_is_refused_says_what_to_pass(edges, remedy):
    with pytest.raises(ArgumentError, match=remedy):
        Network.from_edges(edges)


def test_other_wrong_calls_name_the_right_one():
    frame = pd.DataFrame({"a": ["007"], "b": ["7"]})
    for call, remedy in (
        (lambda: Network(frame), "from_edges"),
        (lambda: Network.from_networkx(frame), "from_edges"),
        (lambda: Network.from_matrix(PAIRS), "from_edges"),
        (lambda: Network.from_matrix([[0, 1], [1]]), "square of numbers"),
        (lambda: Network.from_matrix(np.eye(2), nodes="aa"), "a node of its own"),
        (lambda: Network.from_matrix(pd.DataFrame(np.eye(2), [*"ab"], [*"cd"])), "nodes="),
        (lambda: Network.from_edges(frame, nodetype=int), '"007" is not a plain whole number'),
        (lambda: Network.from_edges(frame, directed="no"), "True or False"),
        (
            lambda: Network.from_edges(frame, columns={"source": "a", "target": "c"}),
            'no column "c"',
        ),
    ):
        with pytest.raises(ArgumentError, match=remedy):
            call()


def test_a_table_of_pairs_needs_plain_ends_and_a_missing_one_spoils_only_its_row():
    network = Network.from_edges(PAIRS)
    with pytest.raises(ArgumentError, match="only its two ends"):
        network.chains(pd.DataFrame({"fold": [1], "u": [2], "v": [3]}))
    chain, error = network.chains(pd.DataFrame({"u": [1, None], "v": [4, 4]}))
    assert (chain.degrees, type(error)) == (2, ArgumentError)


def test_edges_that_a_table_calls_undirected_are_not_made_one_way():
    edges = pd.DataFrame({"Source": [1], "Target": [2], "Type": ["Undirected"]})
    with pytest.raises(ArgumentError, match="both ways"):
        Network.from_edges(edges, directed=True)


def test_a_matrix_keeps_its_order_its_labels_and_nodes_with_no_link():
    matrix = sparse.csr_array(([1, 1, 0, np.nan], [2, 1, 0, 3], [0, 2, 3, 4, 4]), shape=(4, 4))
    network = Network.from_matrix(matrix)
    assert (lists(network), network.directed) == ({0: [2, 1], 1: [], 2: [], 3: []}, True)
    assert network.notes == ["Took 2 stored values of 0, NaN or infinity as no link."]
    assert matrix.nnz == 4
    assert Network.from_matrix(matrix, directed=False).chain(1, 2).people == [1, 0, 2]
    assert not Network.from_matrix([[0, 3], [5, 0]]).directed
    labelled = pd.DataFrame([[1, 0], [0, 0]], index=[7, 8], columns=["8", "7"])
    assert lists(Network.from_matrix(labelled)) == {7: [8], 8: []}
    gaps = pd.DataFrame([[0, 1], [None, 0]], dtype="Float64")
    assert lists(Network.from_matrix(gaps)) == {0: [1], 1: []}
    headed = {"a": [0, 0], "b": [1, 0]}
    for table in (pd.DataFrame, pl.DataFrame):
        assert lists(Network.from_matrix(table(headed))) == {"a": ["b"], "b": []}
    assert lists(Network.from_matrix([[0, 1], [0, 0]], nodes=[(1,), None])) == {
        (1,): [None],
        None: [],
    }


def test_own_nodes_and_direction_survive_a_pickle():
    graph = nx.DiGraph([((0, 0), 1), (1, "1")])
    graph.add_node("alone")
    copy = pickle.loads(pickle.dumps(Network.from_networkx(graph)))
    assert lists(copy) == nx.to_dict_of_lists(graph)
    assert list(pickle.loads(pickle.dumps(Network.from_matrix(np.eye(2))))) == [0, 1]


def test_none_of_the_libraries_is_needed_or_imported():
    script = """
        import sys
        sys.modules.update(dict.fromkeys(["numpy", "pandas", "pyarrow", "scipy", "networkx"]))
        from sixdeg import Network
        assert dict(Network.from_edges([(1, 2)]).degrees_from(1)) == {"1": 0, "2": 1}
        assert "polars" not in sys.modules
        import polars
        assert Network.from_edges(polars.DataFrame({"a": [1], "b": [2]})).neighbours(1) == ["2"]
    """
    subprocess.run([sys.executable, "-c", textwrap.dedent(script)], check=True)


@pytest.mark.parametrize("table", TABLES)
def test_credits_come_from_a_table_of_credits_or_of_casts(table, tmp_path):
    expected = {Film("1917", 2019): ["Ann O'Neil", "'Bo"], Film('The "Up"', None): ["'Bo"]}
    credits = {
        "Year": [2019, 2019, None, 2001],
        "Actor": ["Ann O'Neil", "'Bo", "'Bo", None],
        "Movie": ["1917", "1917", 'The "Up"', "Empty"],
        "fee": [1.5, 2, 3, 4],
    }
    summary = sources.build(table(credits), tmp_path / "a")
    assert contents(tmp_path / "a") == expected
    assert "the table, line 5" in str(summary)
    casts = {"Titel": ["1917", 'The "Up"'], "year": [2019, None], "cast": list(expected.values())}
    with pytest.raises(ArgumentError, match=r'"x" and "y".*columns='):
        sources.build(table({"x": ["a"], "y": ["b"]}), tmp_path / "b")
    sources.build(table(casts), tmp_path / "b", columns={"title": "Titel"})
    assert contents(tmp_path / "b") == expected


def test_credits_come_from_an_array_and_from_arrays_in_cells(tmp_path):
    sources.build(np.array([["Ann", "Up"], ["Bo", "Up"]]), tmp_path / "a")
    casts = pa.table({"title": ["Up"], "cast": [["Ann", "Bo"]]}).to_pandas()
    sources.build(casts.set_index("title"), tmp_path / "b")
    sources.build(pd.DataFrame({"title": ["Up"], "cast": [{"Bo", "Ann"}]}), tmp_path / "c")
    sources.build(
        pd.DataFrame({"title": "Up", "actor": ["Ann", "Bo"]}).itertuples(), tmp_path / "d"
    )
    for name in "abcd":
        assert Database(tmp_path / name).cast(Film("Up")) == ["Ann", "Bo"]
