"""The chain that a course's sample solution prints. Imports nothing heavy, for a quick start."""

from sixdeg import _core
from sixdeg._dialects import Dialect

#: An actor, a title, a year and a co-star.
CourseLink = tuple[str, str, int | None, str]


def course_chain(
    films: _core.Films, dialect: Dialect, source: int, target: int
) -> list[CourseLink]:
    """The links from `source` to `target`; none if they are too far apart for the dialect."""
    backwards = dialect.starts_from_fewer_credits and (
        len(films.credits(target)) < len(films.credits(source))
    )
    start, end = (target, source) if backwards else (source, target)
    links = []
    actor = films.name(start)
    for film, costar in films.chain(start, end, dialect.max_degrees) or ():
        assert film is not None
        links.append((costar, *film, actor) if backwards else (actor, *film, costar))
        actor = costar
    return links[::-1] if backwards else links
