"""Small inputs in the shapes of real files, and the real networks with known answers."""

import json
from pathlib import Path

import pytest
import tomli

from fixtures import contents, run, sixdeg
from sixdeg import Database, Network

FOLDER = Path(__file__).parent / "cases"
CASES = tomli.loads((FOLDER / "cases.toml").read_text())


@pytest.mark.parametrize("case", CASES["network"], ids=lambda case: case["file"])
def test_a_network_gives_its_known_distances_or_says_why_not(case):
    path = FOLDER / "networks" / case["file"]
    arguments = [case.get("source", "1"), "--data", path, *case.get("flags", ())]
    done = run("sixdeg", "distances", *arguments, "--format", "json")
    if done.returncode:
        assert done.returncode == 2
        assert case.get("or_refuse", case.get("or_warn")) in done.err
        return
    result = json.loads(done.out)
    found = (result["counts"], result["unreachable"])
    if found != (case["counts"], case.get("unreachable", 0)):
        assert case["or_warn"] in done.err
    assert case.get("note", "") in done.err


@pytest.mark.parametrize("case", CASES["films"], ids=lambda case: case["file"])
def test_films_give_their_known_casts_or_a_refusal(case, tmp_path):
    done = run("sixdeg", "build", FOLDER / "films" / case["file"], "-o", tmp_path)
    if done.returncode:
        assert done.returncode == 2
        assert case["or_refuse"] in done.err
    else:
        found = {film.title: sorted(cast) for film, cast in contents(tmp_path).items()}
        assert found == {title: sorted(cast) for title, cast in case["casts"].items()}


PGP = [1, 1, 1, 4, 1, 4, 19, 64, 236, 938, 2168, 2702, 2100, 1326, 659, 276, 120, 45, 11, 1, 1, 2]


@pytest.mark.parametrize(
    ("name", "source", "counts", "nodes", "edges"),
    [
        ("PGPgiantcompo.graph", "1", PGP, 10_680, 24_316),
        ("wiki-Vote.txt", "30", [1, 28, 1812, 4530, 689, 6], 7115, None),
        ("dolphins.gml", "Beak", [1, 6, 21, 17, 9, 7, 1], 62, 159),
        ("dolphins.net", "0", [1, 6, 21, 17, 9, 7, 1], 62, 159),
        ("tinyEWG.txt", "0", [1, 4, 3], 8, 16),
        ("huck.col", "1", [1, 18, 47, 3], 74, 301),
        ("miserables.json", "Valjean", [1, 36, 38, 2], 77, 254),
    ],
)
def test_published_networks_give_networkxs_answers(shared, name, source, counts, nodes, edges):
    network = Network(shared / "data" / "networks" / name)
    assert network.distances(source).counts == counts
    assert len(network) == nodes
    if edges:
        assert sum(len(network.neighbours(one)) for one in network.names()) == 2 * edges


def test_a_published_two_mode_network_is_sent_to_build_which_reads_it(shared, tmp_path):
    path = shared / "data" / "networks" / "out.moreno_crime_crime"
    assert "sixdeg build" in sixdeg("distances", "1", "--data", path, status=2).err
    sixdeg("build", path, "-o", tmp_path)
    casts = contents(tmp_path)
    assert (len(Database(tmp_path)), len(casts), sum(map(len, casts.values()))) == (829, 551, 1476)
