"""The routes of the game. The server keeps nothing: each request has the whole game in it."""

import dataclasses
import random

from fastapi import FastAPI, Response

from sixdeg._errors import ArgumentError, DataError
from sixdeg._game.pairs import Pairs, today
from sixdeg._game.rules import Game, Reply, Tally
from sixdeg._query.database import Database
from sixdeg._query.network import Network
from sixdeg.web import _shapes
from sixdeg.web._parameters import Action, Count, Difficulty, Flag, Name, Steps, Text
from sixdeg.web._pools import Pool
from sixdeg.web._route import query_route


def add_game_routes(
    app: FastAPI, graph: Database | Network, pairs: Pairs, light: Pool, heavy: Pool
) -> None:
    """Adds a route for a pair to play, and one for a move."""

    @query_route(app, "puzzle", _shapes.Puzzle)
    async def puzzle(difficulty: Difficulty = "medium", daily: Flag = False) -> Response:
        """Two people to connect: at random, or the pair of the day in UTC."""

        def work() -> object:
            day = today()
            try:
                ends = (
                    pairs.of_the_day(day, difficulty)
                    if daily
                    else pairs.pick(random.Random(), difficulty)
                )
            except DataError as error:
                raise ArgumentError(str(error)) from None
            return {"source": ends[0], "target": ends[1], "day": str(day) if daily else None}

        return await light.answer(work)

    @query_route(app, "game", _shapes.Game)
    async def game(
        source: Name,
        target: Name,
        step: Steps = (),
        hints: Count = 0,
        misses: Count = 0,
        clues: Count = 0,
        has_given_up: Flag = False,
        action: Action = None,
        guess: Text = "",
    ) -> Response:
        """A game, after one more action if one is given. Pass its answer's fields to go on."""

        def work() -> object:
            played = Game(graph, source, target, step, Tally(hints, misses, clues, has_given_up))
            reply = Reply("plain", "")
            if action == "guess":
                reply = played.guess(guess)
            elif action == "hint":
                reply = played.hint()
            elif action == "undo":
                reply = played.undo()
            elif action == "give_up":
                reply = played.give_up()
            return _as_json(played, reply)

        # A hint may need everyone's distance.
        return await (heavy if clues or action == "hint" else light).answer(work)


def _as_json(game: Game, reply: Reply) -> dict[str, object]:
    """The shortest chain is left out until the game is over."""
    is_over = game.wants is None
    return {
        "source": game.shortest.source,
        "target": game.shortest.target,
        "step": game.steps,
        **dataclasses.asdict(game.tally),
        "links": game.chain.to_dict()["links"],
        "film": game.film and game.film.to_dict(),
        "wants": game.wants,
        "question": None if is_over else game.question,
        "reply": reply._asdict(),
        "clue": game.clue(),
        "shortest": game.shortest.to_dict()["links"] if is_over else None,
        "result": game.result() if is_over else None,
    }
