"""Everyone's degrees, and how results draw themselves."""

import csv
import pickle
import tracemalloc
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.sparse import csgraph

from fixtures import sixdeg, sixdeg_json, textbook, write_database
from sixdeg import Database, Network, SixdegError, UnknownNameError


@pytest.mark.parametrize("is_prepared", [False, True])
def test_everyones_bacon_number_is_the_textbooks(is_prepared):
    db = Database.demo()
    expected = {name: len(links) for name, links in textbook(db, "Kevin Bacon").items()}
    db = Database.demo()
    if is_prepared:
        db.prepare()
    degrees = db.degrees_from("Kevin Bacon")
    assert list(degrees.items()) == [(name, expected[name]) for name in db if name in expected]
    assert all(degrees[name] == number for name, number in expected.items())
    assert np.asarray(degrees).tolist() == [expected.get(name, -1) for name in db]


def test_a_graph_large_enough_for_threads_and_sorting_gives_scipys_distances():
    size = 260_000
    pairs = np.random.default_rng(2).integers(size, size=(3 * size, 2))
    matrix = sparse.csr_array((np.ones(len(pairs)), pairs.T), (size, size))
    expected = np.nan_to_num(csgraph.dijkstra(matrix, indices=0, unweighted=True), posinf=-1)
    network = Network.from_matrix(matrix)
    assert (np.asarray(network.degrees_from(0)) == expected).all()
    network.prepare()
    assert network.distances(0).counts == np.bincount(expected[expected >= 0].astype(int)).tolist()


def test_degrees_are_a_mapping_of_those_who_are_reached():
    with Network.from_edges([(1, 2), (2, 3), (8, 9)], nodetype=int) as network:
        degrees = network.degrees_from(1)
    assert (degrees, len(degrees), degrees.source) == ({1: 0, 2: 1, 3: 2}, 3, 1)
    assert [key in degrees for key in (3, np.int64(3), 8, 77, None)] == [
        True,
        True,
        False,
        False,
        False,
    ]
    assert [degrees.get(key, "far") for key in (1, 8, 77)] == [0, "far", "far"]
    for key, kind in ((8, SixdegError), (77, UnknownNameError)):
        with pytest.raises(kind, match=r"^No ") as caught:
            degrees[key]
        assert isinstance(caught.value, KeyError)
    assert pd.Series([3, 8, 1]).map(degrees).fillna(-1).tolist() == [2, -1, 0]
    assert pickle.loads(pickle.dumps(degrees)) == degrees


def test_degrees_make_no_object_for_a_node_and_numpy_shares_their_memory():
    size = 100_000
    network = Network.from_edges(np.column_stack([np.zeros(size, int), np.arange(size)]))
    network.degrees_from(0)
    tracemalloc.start()
    degrees = network.degrees_from(0)
    array = np.asarray(degrees)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 5 * size
    assert np.shares_memory(array, np.asarray(degrees))
    assert (array.dtype, array.flags.writeable, np.array(degrees).flags.writeable) == (
        "i4",
        False,
        True,
    )


def test_the_command_lists_everyone_as_csv_that_no_spreadsheet_runs(tmp_path):
    (tmp_path / "edges.tsv").write_text("source\ttarget\nAl\t=1+1\n=1+1\tLee, Bo\nAl\t-5\nx\ty\n")
    data = ["--data", tmp_path / "edges.tsv", "--everyone"]
    rows = list(csv.reader(sixdeg("distances", "Al", *data).out.splitlines()))
    assert rows == [["name", "degrees"], ["Al", "0"], ["'=1+1", "1"], ["Lee, Bo", "2"], ["-5", "1"]]
    assert sixdeg_json("distances", "x", *data) == {"source": "x", "degrees": {"x": 0, "y": 1}}
    assert (
        sixdeg("distances", "x", *data[:2], "--format", "csv").out == "degrees,people\n0,1\n1,1\n"
    )


def test_results_draw_themselves_with_names_as_text(tmp_path):
    name, title = '<img src=x onerror="1">&', "</i><script>$x$"
    db = Database(write_database(tmp_path, {(title, 1999): [name, "Bo"]}))
    results = [
        db.chain(name, "Bo"),
        db.all_chains(name, "Bo"),
        db.distances(name, at=0),
        db.degrees_from(name),
        Network.from_edges(pd.DataFrame({"a": [1], "b": [2], name: [0.5]})),
    ]
    for result in results:
        drawn = result._repr_html_().replace("&mdash;", "-").replace("&rarr;", ">")
        tree = ElementTree.fromstring(f"<body>{drawn}</body>")
        assert not {"img", "script"} & {element.tag for element in tree.iter()}
        assert name in "".join(tree.itertext())
    assert "&lt;script&gt;$x$ (1999)" in results[0]._repr_html_()


def test_a_long_result_draws_only_its_start():
    network = Network.from_networkx(nx.path_graph(5000))
    for result in (network.chain(0, 4999), network.distances(0), network.degrees_from(0)):
        assert len(result._repr_html_()) < 15_000


def test_suggestions_are_the_callers_nodes():
    network = Network.from_networkx(nx.Graph([(("Ann", "Lee"), 5)]))
    with pytest.raises(UnknownNameError) as caught:
        network.chain(("Ann", "Lea"), 5)
    assert caught.value.suggestions == [("Ann", "Lee")]
