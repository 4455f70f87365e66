"""The routes under /api."""

import functools
import random
from collections.abc import Awaitable, Callable
from typing import Annotated, Any

from fastapi import FastAPI, HTTPException, Query, Response
from pydantic import StringConstraints

from sixdeg import _core
from sixdeg._batch import cores
from sixdeg._chain import path_object
from sixdeg._database import Database
from sixdeg._graph import Graph
from sixdeg._names.resolver import Resolver
from sixdeg._names.search import search
from sixdeg._network import Network
from sixdeg._rules import parse_years
from sixdeg.web import _pairs, _shapes
from sixdeg.web._lanes import Lane
from sixdeg.web._route import QueryRoute

MAX_TEXT, MAX_AVOIDED, MAX_LISTED, MAX_NEIGHBOURS = 1000, 50, 50, 1000

Route = Callable[..., Awaitable[Response]]
Name = Annotated[str, Query(min_length=1, max_length=MAX_TEXT)]
Forgive = Annotated[bool, Query(description="Take a misspelt name as the command line does.")]
MaxDegrees = Annotated[int | None, Query(ge=0, le=1_000_000)]
Avoid = Annotated[
    tuple[Annotated[str, StringConstraints(max_length=MAX_TEXT)], ...],
    Query(max_length=MAX_AVOIDED, description='A person, a title, or "Title (year)".'),
]
Years = Annotated[str | None, Query(max_length=20, description="As 1980-1999, 1980- or -1999.")]
Limit = Annotated[int, Query(ge=1, le=MAX_LISTED)]

_ERRORS: dict[int | str, dict[str, Any]] = {
    status: {"model": _shapes.Error, "description": meaning}
    for status, meaning in {
        400: "The parameters make no sense together.",
        404: "A name is unknown, or this kind of data has no such thing.",
        422: "A parameter is missing, unknown, malformed or past its limit.",
        503: "Too many requests are waiting.",
    }.items()
}


def add_routes(app: FastAPI, graph: Graph[Any]) -> None:
    """Adds every route. Those that can read the whole graph go in the heavy lane."""
    light, heavy = Lane(2 * cores(), 1000), Lane(max(1, cores() // 2), 50)

    def route(name: str, shape: type) -> Callable[[Route], Route]:
        def add(endpoint: Route) -> Route:
            app.router.add_api_route(
                f"/api/{name}",
                endpoint,
                response_model=shape,
                responses=_ERRORS,
                operation_id=name,
                route_class_override=QueryRoute,
            )
            return endpoint

        return add

    def answering(
        lane: Lane, forgive: bool, work: Callable[[Resolver], dict[str, object] | str]
    ) -> Awaitable[Response]:
        """With `forgive`, the answer gains any notes on how names were taken."""

        def with_notes() -> object:
            notes: list[str] = []
            answer = work(Resolver(graph._core, not forgive, notes.append))
            if notes and forgive and isinstance(answer, dict):
                answer["notes"] = notes
            return answer

        return lane.answer(with_notes)

    def rules(meant: Resolver, avoid: tuple[str, ...], years: str | None) -> dict[str, Any]:
        if not avoid and not years:
            return {}
        avoided = meant.people_or_films(list(avoid))
        return {"avoid": avoided, "years": parse_years(years) if years else None}

    def films() -> Database:
        if not isinstance(graph, Database):
            raise HTTPException(404, "A plain network has no films.")
        return graph

    @route("path", _shapes.Path)
    async def path(
        source: Name,
        target: Name,
        max_degrees: MaxDegrees = None,
        avoid: Avoid = (),
        years: Years = None,
        forgive: Forgive = False,
    ) -> Response:
        """The shortest chain between two people."""

        def work(meant: Resolver) -> dict[str, object]:
            ends = meant.person(source), meant.person(target)
            return path_object(*ends, graph.chain(*ends, max_degrees, **rules(meant, avoid, years)))

        return await answering(heavy if avoid or years else light, forgive, work)

    @route("chains", _shapes.Chains)
    async def chains(
        source: Name,
        target: Name,
        max_degrees: MaxDegrees = None,
        avoid: Avoid = (),
        years: Years = None,
        forgive: Forgive = False,
        offset: Annotated[int, Query(ge=0, le=10**15)] = 0,
        limit: Limit = 20,
    ) -> Response:
        """How many shortest chains there are, and some of them, in canonical order."""

        def work(meant: Resolver) -> dict[str, object]:
            ends = meant.person(source), meant.person(target)
            return graph.all_chains(*ends, max_degrees, **rules(meant, avoid, years)).to_dict(
                limit, offset
            )

        return await answering(heavy if avoid or years else light, forgive, work)

    @route("distances", _shapes.Distances)
    async def distances(source: Name, forgive: Forgive = False) -> Response:
        """How many people are at each distance from one."""
        return await answering(
            heavy, forgive, lambda meant: graph.distances(meant.person(source)).to_dict()
        )

    @route("find", _shapes.Matches)
    async def find(q: Annotated[str, Query(max_length=MAX_TEXT)], limit: Limit = 5) -> Response:
        """The people and the films that best match some text."""
        return await light.answer(lambda: search(graph._core, q, limit).to_dict())

    @route("credits", _shapes.Credits)
    async def credits(name: Name, forgive: Forgive = False) -> Response:
        """An actor's films."""

        def work(meant: Resolver) -> dict[str, object]:
            actor = meant.person(name)
            return {"name": actor, "credits": [film.to_dict() for film in films().credits(actor)]}

        return await answering(light, forgive, work)

    @route("cast", _shapes.Cast)
    async def cast(
        title: Name,
        year: Annotated[int | None, Query(ge=0, le=9999)] = None,
        forgive: Forgive = False,
    ) -> Response:
        """A film's actors. The year is needed only if several films have the title."""

        def work(meant: Resolver) -> dict[str, object]:
            database = films()
            film = meant.film(title, year)
            return film.to_dict() | {"cast": database.cast(film)}

        return await answering(light, forgive, work)

    @route("neighbours", _shapes.Neighbours)
    async def neighbours(name: Name, forgive: Forgive = False) -> Response:
        """Those whom someone in a plain network links to: the first 1,000."""

        def work(meant: Resolver) -> dict[str, object]:
            if not isinstance(graph, Network):
                raise HTTPException(404, "Actors are linked through films. Ask for credits.")
            found = graph.neighbours(stored := meant.person(name))
            return {"name": stored, "count": len(found), "neighbours": found[:MAX_NEIGHBOURS]}

        return await answering(light, forgive, work)

    @route("random", _shapes.Pair)
    async def random_pair() -> Response:
        """Two well-known people, at random."""
        return await light.answer(lambda: _pairs.random_pair(graph, random.Random()))

    @functools.cache
    def description() -> _shapes.About:
        count = graph._core.film_count() if isinstance(graph, Database) else None
        return {
            "people": len(graph),
            "films": count,
            "directed": graph._core.is_directed,
            "example": _pairs.example(graph),
        }

    @route("about", _shapes.About)
    async def about() -> Response:
        """The size of the data, and a pair to show first."""
        return await light.answer(description)

    @app.head("/api/health", include_in_schema=False)
    @app.get("/api/health", operation_id="health")
    async def health() -> _shapes.Health:
        """Answers at once, however busy the searches are."""
        return {"status": "ok", "version": _core.__version__}
