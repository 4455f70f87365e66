import asyncio
import json
import threading

import httpx
import networkx
import pytest

from fixtures import run, serving, sixdeg
from sixdeg import Database, Network
from sixdeg.web import create_app

SCRIPT = "<script>alert(1)</script>"


def get(site, route, **parameters):
    return httpx.get(f"{site}api/{route}", params=parameters, trust_env=False)


@pytest.mark.parametrize(
    ("route", "parameters", "command"),
    [
        ("path", {"source": "AC/DC", "target": "A & B #1"}, ["path", "AC/DC", "A & B #1"]),
        (
            "chains",
            {"source": "AC/DC", "target": "A & B #1", "avoid": SCRIPT, "years": "1990-"},
            ["path", "AC/DC", "A & B #1", "--all", "--avoid", SCRIPT, "--years", "1990-"],
        ),
        ("distances", {"source": SCRIPT}, ["distances", SCRIPT]),
        ("find", {"q": "zoe", "_": "cache buster"}, ["find", "zoe"]),
        (
            "path",
            {"source": "zoe", "target": "AC/DC", "avoid": "quoted", "forgive": True},
            ["path", "zoe", "AC/DC", "--avoid", "quoted"],
        ),
        ("credits", {"name": "zoe", "forgive": True}, ["credits", "zoe"]),
        ("cast", {"title": "50% + 1?"}, ["cast", "50% + 1?"]),
    ],
)
def test_a_route_gives_the_command_lines_json(odd_site, odd_data, route, parameters, command):
    answer = get(odd_site, route, **parameters).json()
    done = sixdeg(*command, "--data", odd_data, "--format", "json")
    assert answer.pop("notes", []) == (done.err.splitlines() if "forgive" in parameters else [])
    assert answer == json.loads(done.out)


@pytest.mark.parametrize(
    ("route", "parameters", "status", "words"),
    [
        ("path", {"source": "AC/DC"}, 422, "target"),
        ("path", {"source": "Zoë", "target": "AC/DC", "max-degrees": 0}, 422, "max_degrees"),
        ("find", {"q": "x" * 1001}, 422, "1000"),
        ("find", {"q": "x", "limit": 51}, 422, "50"),
        ("path", {"source": "Zoë", "target": "Zoë", "avoid": ["x"] * 51}, 422, "50"),
        ("path", {"source": "Zoë", "target": "AC/DC", "years": "soon"}, 400, "1980-1999"),
        ("path", {"source": "Zoë", "target": "AC/DC", "avoid": "Zoë"}, 400, "one of its ends"),
        ("neighbours", {"name": "Zoë"}, 404, "credits"),
        ("nothing", {}, 404, "Not Found"),
    ],
)
def test_an_error_is_json_with_a_fitting_status(odd_site, route, parameters, status, words):
    response = get(odd_site, route, **parameters)
    assert (response.status_code, words in response.json()["error"]) == (status, True)
    assert "default-src 'self'" in response.headers["content-security-policy"]


def test_workers_share_the_requests_and_end_with_their_parent(tiny):
    with serving("--data", tiny, "--workers", "2") as site:
        answers = [get(site, "path", source="Cher", target="Madonna").json() for _ in range(6)]
        port = site.rstrip("/").rpartition(":")[2]
        assert "Cannot listen" in sixdeg("serve", "--port", port, "--workers", "2", status=2).err
    assert [answer["degrees"] for answer in answers] == [1] * 6
    with pytest.raises(httpx.ConnectError):
        get(site, "health")


def test_a_network_of_the_callers_own_nodes_is_served_as_text_with_its_direction():
    network = Network.from_networkx(networkx.DiGraph([((0, 1), 5), (5, "x")]))
    transport = httpx.ASGITransport(create_app(network))

    async def ask(route):
        async with httpx.AsyncClient(transport=transport, base_url="http://site/api/") as client:
            return (await client.get(route)).json()

    assert asyncio.run(ask("about"))["directed"] is True
    links = asyncio.run(ask("path?source=(0, 1)&target=x"))["links"]
    assert [link["to"] for link in links] == ["5", "x"]
    assert asyncio.run(ask("chains?source=x&target=5"))["count"] == 0


def test_an_unknown_name_gets_suggestions_and_no_chain_is_no_error(odd_site):
    response = get(odd_site, "distances", source="Zoe")
    assert (response.status_code, response.json()["suggestions"]) == (404, ["Zoë"])
    response = get(odd_site, "path", source="Zoë", target="Hermit")
    assert (response.status_code, response.json()["degrees"]) == (200, None)


def test_a_load_balancer_can_check_health_with_head(odd_site):
    assert httpx.head(f"{odd_site}api/health", trust_env=False).status_code == 200


def in_process(database, session):
    async def talk():
        transport = httpx.ASGITransport(create_app(database))
        async with httpx.AsyncClient(transport=transport, base_url="http://localhost") as client:
            return await session(client)

    return asyncio.run(talk())


def test_heavy_requests_wait_or_are_refused_while_light_ones_are_answered(tiny):
    released = threading.Event()

    class Slow(Database):
        def distances(self, source):
            released.wait(60)
            return super().distances(source)

    async def session(client):
        heavy = [asyncio.create_task(client.get("/api/distances?source=Cher")) for _ in range(400)]
        refused = await next(asyncio.as_completed(heavy))
        light = await client.get("/api/path?source=Cher&target=Madonna")
        released.set()
        statuses = {response.status_code for response in await asyncio.gather(*heavy)}
        return refused.headers["retry-after"], light.status_code, statuses

    assert in_process(Slow(tiny), session) == ("1", 200, {200, 503})


def test_no_search_runs_on_the_event_loop(tiny):
    threads = []

    class Watched(Database):
        @property
        def _core(self):
            threads.append(threading.current_thread())
            return super()._core

    async def session(client):
        threads.clear()
        await client.get("/api/path?source=Cher&target=Madonna")

    in_process(Watched(tiny), session)
    assert threads
    assert threading.current_thread() not in threads


@pytest.mark.parametrize("site", ["odd_site", "network_site"])
@pytest.mark.slow
def test_schemathesis_finds_no_server_error(request, site, tmp_path):
    names = {"odd_site": ("AC/DC", "Zoë"), "network_site": ("Al", "Di")}[site]
    known = f'[parameters]\nsource = "{names[0]}"\ntarget = "{names[1]}"\nname = "{names[1]}"\n'
    checks = "not_a_server_error,status_code_conformance,response_schema_conformance"
    for settings in ("", known) if site == "odd_site" else (known,):
        (tmp_path / "schemathesis.toml").write_text(settings)
        done = run(
            *("schemathesis", "run", f"{request.getfixturevalue(site)}openapi.json"),
            *(
                "--checks",
                checks,
                "--max-examples",
                12,
                "--seed",
                1,
                "--phases",
                "coverage,fuzzing",
            ),
            cwd=tmp_path,
        )
        assert done.returncode == 0, done.out
