"""The one way from what people type to the people and films that it stands for."""

# Pickles name this package as the home of `Match`.
from sixdeg._names.matches import Match

__all__ = ["Match"]
