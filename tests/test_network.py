import gzip
import pickle

import pytest

from fixtures import sixdeg, sixdeg_json
from sixdeg import ArgumentError, DataError, Network, UnknownNameError


def lists(network):
    return {name: sorted(network.neighbours(name)) for name in network.names()}


def load(folder, content, names=None, **options):
    for name, text in (("graph", content), ("names", names or "")):
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return Network(folder / "graph", names and folder / "names", **options)


@pytest.mark.parametrize(
    "content",
    [
        "1 2\n1 3\n3 4",
        "# Directed graph\n# FromNodeId\tToNodeId\n1\t2\r\n2\t1\r\n1\t3\r\n\r\n3\t4\r\n4\t4\r\n",
        "1 2\n3 4\n1 3 2 \n",
        "1: 2, 3\n3: 4",
        "1\t2,3\n4\t3 # a note",
        "id,friends\n1,2,3\n3,4,\n",
        "source,target\n1,2\n1,3\nsource,target\n3e+00,4.0\n",
        "My friends\n\nnode_1;node_2;;\n1;2;;\n;;;\n1;3;;\n3;4;;\n",
        "Edges of 2016\nu v\n1 2\n1 3\n3 4",
        '"weight","to","from"\n"9","2","1"\n"","3","1"\n"7","4","3"',
        "1,2,0.5\n1,3,\n3,4,0.5",
        "u,v,weight\n1,2,4\n1,3,\n3,4,2",
        "1;2;0,5\n1;3;1\n3;4;0,5",
        "2,1,2020-01-01\n1,3,2020-01-01\n3,4,2020-01-01",
        ",0,1\n0,1,2\n1,1,3\n2,3,4",
        '"","V1","V2"\n"1",1,2\n"2",1,3\n"3",3,4',
        "1: [2, 3]\n\xa0\n3: [4]",
        "(1, 2)\n(1, 3)\n(3, 4)",
        "1 2 0.5\n1 3 -1\n3 4 2",
        "1;2;0,5\n1;3;1,5\n3;4;2,0",
        "1 2 {}\n1 3 {'weight': 3}\n3 4 {}",
        "%%MatrixMarket matrix coordinate\n% made up\n4 4 3\n1 2 1\n1 3 1\n3 4 1",
        gzip.compress("1,2\r\n1,3\r\n3,4".encode("utf-16"), mtime=0),
    ],
)
def test_a_network_is_read_however_it_was_saved(tmp_path, content):
    expected = {"1": ["2", "3"], "2": ["1"], "3": ["1", "4"], "4": ["3"]}
    assert lists(load(tmp_path, content)) == expected


@pytest.mark.parametrize(
    "content",
    [
        'Zoë Roy,"Lee, Al"\n"Lee, Al",Cy',
        "Zoe\u0308  Roy\tLee, Al\nLee, Al\tCy",
        "Zoë Roy;Lee, Al;3\nLee, Al;Cy;5".encode("cp1252"),
        '"Lee, Al" "Zoë Roy" Cy\nCy\n"Zoë Roy"',
    ],
)
def test_ids_may_be_names(tmp_path, content):
    assert lists(load(tmp_path, content))["Lee, Al"] == ["Cy", "Zoë Roy"]


@pytest.mark.parametrize(
    "content",
    [
        "Ann: Bo, Cy Li\n\u3000\nBo: Ann",
        'node,friends\nAnn,"Bo,Cy Li"',
        "Ann\tBo,Cy Li\nBo\tAnn",
        'follower,followee\nAnn,Bo\nAnn,Cy Li\n"#a",b',
    ],
)
def test_a_list_of_names_is_split_into_neighbours(tmp_path, content):
    found = lists(load(tmp_path, content))
    assert (found["Ann"], "#a" in found) == (["Bo", "Cy Li"], "#" in content)


@pytest.mark.parametrize(
    "content",
    [
        "Ann,Bo,friend\nCy,Di,friend",
        "".join(f"{n + 1} {n // 2} {1_082_040_961 + n}\n" for n in range(9000)),
        "1 -> 2\n2 -> 3",
    ],
    ids=range(3),
)
def test_a_third_column_of_words_or_times_and_an_arrow_are_asked_about(tmp_path, content):
    with pytest.raises(DataError, match=r"format=|arrows"):
        load(tmp_path, content)


def test_a_mark_inside_cells_is_not_taken_for_the_separator(tmp_path):
    network = load(tmp_path, "Ann,Bo,x\nAnn,Cy,y;z\nBo,Cy,w;x;y\nBo,Di,x;y", format="edges")
    assert list(network) == ["Ann", "Bo", "Cy", "Di"]


def test_a_dimacs_problem_may_have_any_name(tmp_path):
    assert lists(load(tmp_path, "p 0 3 1\na 1 2 535")) == {"1": ["2"], "2": ["1"], "3": []}


def test_any_id_that_went_in_finds_its_node(tmp_path):
    network = Network.from_edges(map(iter, [(1, 0), (0, "Jose\u0301  X"), (1, 99_999_999)]))
    assert network.chain(1, "Jose\u0301  X").degrees == 2
    assert network.chain(1, "Jose\u0301  X", avoid=0) is None
    assert lists(load(tmp_path, "Ann 1\n1 2"))["1"] == ["2", "Ann"]
    sparse = Network.from_edges([(50_000, 0), *((n, n + 1) for n in range(60_000)), (50_000, 1)])
    assert len(sparse) == 60_001
    assert list(load(tmp_path, "a b,5", "a b,Ann,30\n5 Lee, Al")) == ["Ann", "Lee, Al"]


def test_three_numbers_a_line_are_asked_about_unless_only_one_reading_fits(tmp_path):
    with pytest.raises(DataError, match='format="adjacency" or format="edges"'):
        load(tmp_path, "1 2 3\n2 4 1")
    assert lists(load(tmp_path, "1 2 3\n2 4 1", format="edges"))["1"] == ["2"]
    assert lists(load(tmp_path, "1 2 3\n2 4 1", format="adjacency"))["1"] == ["2", "3"]
    assert lists(load(tmp_path, "1 2 3\n2 3 1\n3 1 2"))["1"] == ["2", "3"]
    timed = load(tmp_path, "".join(f"{n % 7} {n + 9} {1_082_040_961 + n}\n" for n in range(50)))
    assert (len(timed), "first two cells" in timed.notes[0]) == (57, True)


@pytest.mark.parametrize(
    ("content", "names", "message"),
    [
        ("# nothing\n", None, "no node"),
        ("1 2\n" * 6000 + "1 2 3\n", None, "graph, line 6001: .* not the two ends"),
        ("source,target\n1,2\n3,\n", None, "line 3"),
        ("a " + "b" * 5000, None, "over 4000 bytes"),
        ("1 2", "1 Al\n1 Bo", "names, line 2"),
        ("1 2", "Al 1", "none of its ids"),
    ],
    ids=range(6),
)
def test_a_bad_file_is_refused_with_its_line(tmp_path, content, names, message):
    with pytest.raises(DataError, match=message):
        load(tmp_path, content, names)


@pytest.mark.parametrize(
    "names",
    [
        '1 "Al Lee"\r\n2 "Bo"\r\n3 "Bo"\r\n4 "1"\r\n99 "A comic"',
        "1,Al Lee,\n2,Bo,\n3,Bo,\n4,1,",
        "name\tage\tid\nAl Lee\t5\t1\nBo\t6\t2\nBo\t7\t3\n1\t8\t4",
    ],
)
def test_a_node_goes_by_name_or_id_and_namesakes_stay_apart(tmp_path, names):
    network = load(tmp_path, "1 2\n1 3\n3 4\n4 5", names)
    assert list(network.names()) == ["Al Lee", "Bo (#2)", "Bo (#3)", "1 (#4)", "5"]
    assert (
        network.chain(1, "4") == network.chain("Al Lee", "1 (#4)") == next(network.chains([(1, 4)]))
    )
    assert network.chain(1, 4, avoid=[3]) is None
    with pytest.raises(UnknownNameError) as caught:
        network.chain("Bo", 1)
    assert sorted(caught.value.suggestions) == ["Bo (#2)", "Bo (#3)"]
    assert lists(pickle.loads(pickle.dumps(network))) == lists(network)


def test_a_network_of_python_objects_pickles_with_its_order():
    network = Network.from_edges([("b", 7), (7, "#a"), ("#a", "b"), ("c", "c")])
    copy = pickle.loads(pickle.dumps(network))
    assert [copy.neighbours(name) for name in copy.names()] == [
        ["7", "#a"],
        ["b", "#a"],
        ["7", "b"],
        [],
    ]
    for edges in (
        ["ab"],
        [b"ab"],
        [{"source": "a", "target": "b"}],
        [("a",)],
        [("a", None)],
        [("a", "b", "c")],
        5,
    ):
        with pytest.raises(ArgumentError):
            Network.from_edges(edges)


def test_marvel_gives_its_known_answers(shared):
    graph, names = (shared / f"data/marvel/Marvel-{part}.txt" for part in ("graph", "names"))
    data = ["--data", graph, "--names", names]
    answer = sixdeg_json("path", 5306, 14, *data)
    assert answer["links"] == [
        {"from": "SPIDER-MAN/PETER PAR", "film": None, "year": None, "to": "HAWK"},
        {"from": "HAWK", "film": None, "year": None, "to": "ADAM 3,031"},
    ]
    table = sixdeg_json("distances", "spider-man", *data[:4], status=0)
    assert (table["counts"], table["unreachable"]) == ([1, 1741, 4656, 51], 37)
    network = Network(graph, names)
    assert sum(len(network.neighbours(name)) for name in network.names()) == 2 * 168_267
    # 32 names are shared to the byte, and 5 more but for spaces.
    assert len({name.partition(" (#")[0] for name in network.names() if " (#" in name}) == 32 + 5
    assert sixdeg_json("batch", "-", *data, stdin="5306 14") == [answer]
    assert sixdeg_json("centers", *data)["centers"][0]["name"] == "CAPTAIN AMERICA"


def test_a_table_of_credits_is_not_taken_for_a_network(tmp_path):
    (tmp_path / "films.csv").write_text("actor,title\nAl,Up\nBo,Up\n")
    done = sixdeg("path", "Al", "Bo", "--data", tmp_path / "films.csv", status=2)
    assert "sixdeg build" in done.err
