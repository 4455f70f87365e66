"""What `--directed` does with each kind of file."""

import pickle

import networkx as nx
import pytest

from fixtures import sixdeg, sixdeg_json
from sixdeg import Network

ONE_WAY = {"1": ["2"], "2": ["3"], "3": []}
BOTH_WAYS = {"1": ["2"], "2": ["1", "3"], "3": ["2"]}
MIXED = {"1": ["2"], "2": ["3"], "3": ["2"]}


def written(generate, kind):
    return "\n".join(generate(kind([(1, 2), (2, 3)])))


@pytest.mark.parametrize(
    ("content", "expected", "says"),
    [
        ("1 2\n2 3", ONE_WAY, False),
        ("1: 2\n2: 3", ONE_WAY, False),
        ("to,from\n2,1\n3,2", ONE_WAY, False),
        ("# Directed graph\n1 2\n2 3", ONE_WAY, True),
        ("# Undirected graph: roads\n1 2\n2 3", BOTH_WAYS, True),
        ("% asym unweighted\n1 2\n2 3", ONE_WAY, True),
        ("% sym unweighted\n1 2\n2 3", BOTH_WAYS, True),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3", ONE_WAY, True),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2", BOTH_WAYS, True),
        ("p sp 3 2\na 1 2 9\na 2 3 9", ONE_WAY, True),
        ("p edge 3 2\ne 1 2\ne 2 3", BOTH_WAYS, True),
        (",1,2,3\n1,0,1,0\n2,0,0,1\n3,0,0,0", ONE_WAY, True),
        ("*Vertices 3\n*Arcs\n1 2\n2 3", ONE_WAY, True),
        ("*Vertices 3\n*Arcs\n*Edges\n1 2\n2 3", BOTH_WAYS, True),
        ("*Vertices 3\n*Arcslist\n1 2\n*Edges\n2 3", MIXED, True),
        ("Source,Target,Type\n1,2,Directed\n2,3,Directed", ONE_WAY, True),
        ("Source,Target,Type\n1,2,Undirected\n2,3,Undirected", BOTH_WAYS, True),
        ("Source,Target,Type\n" + "1,2,Directed\n" * 6000 + "3,2,Undirected", MIXED, True),
        ('{"links": [[1, 2], [2, 3]]}', ONE_WAY, False),
        ('{"directed": false, "links": [[1, 2], [2, 3]]}', BOTH_WAYS, True),
        (written(nx.generate_gml, nx.DiGraph), ONE_WAY, True),
        (written(nx.generate_graphml, nx.Graph), BOTH_WAYS, True),
        (written(nx.generate_gexf, nx.DiGraph), ONE_WAY, True),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_links_go_one_way_unless_the_file_says_both(tmp_path, content, expected, says):
    (tmp_path / "graph").write_text(content)
    plain, both, one = (Network(tmp_path / "graph", directed=d) for d in (None, False, True))
    for network, lists in ((plain, BOTH_WAYS), (both, BOTH_WAYS), (one, expected)):
        assert {name: sorted(network.neighbours(name)) for name in network} == lists
    assert ("give directed=True" in " ".join(plain.notes)) == (says and expected != BOTH_WAYS)
    assert ("undirected" in " ".join(one.notes)) == (expected == BOTH_WAYS)
    assert "directed=True" not in " ".join(both.notes + one.notes)
    assert pickle.loads(pickle.dumps(one)).directed == (expected != BOTH_WAYS)


def test_the_commands_follow_direction(tmp_path):
    (tmp_path / "follows").write_text("Al Bo\nBo Cy\nCy Bo\nAl Di\nDi Cy\n")
    data = ["--data", tmp_path / "follows", "--directed"]
    assert sixdeg_json("path", "Al", "Cy", "--all", *data)["count"] == 2
    assert sixdeg_json("path", "Al", "Cy", "--avoid", "Bo", *data)["links"][0]["to"] == "Di"
    assert sixdeg("path", "Cy", "Al", *data, status=1).out == "No chain leads from Cy to Al.\n"
    assert (
        sixdeg("batch", "-", *data, stdin="Cy Al", status=1).out
        == "No chain leads from Cy to Al.\n"
    )
    assert [one["name"] for one in sixdeg_json("centers", *data)["centers"]] == ["Bo", "Cy"]
    assert sixdeg_json("find", "Cy", *data)["matches"][0]["connections"] == 3
    assert "network's file" in sixdeg("path", "Al", "Cy", "--directed", status=2).err


def test_wiki_vote_gives_its_known_answer(shared):
    network = Network(shared / "data/networks/wiki-Vote.txt", directed=True)
    assert network.distances(30).counts == [1, 5, 417, 1498, 388, 7]
    assert len(network.degrees_from(30)) == 2316
