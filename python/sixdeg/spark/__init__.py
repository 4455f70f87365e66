"""The same search on Spark, for graphs larger than one machine. It needs the `spark` extra.

Executors run only Spark's own operators, so they need neither Python nor this package.
"""

from sixdeg._io.extras import needing

with needing("spark", "Spark"):
    from sixdeg.spark._graph import SparkGraph, chain, distances
    from sixdeg.spark._rounds import Round

__all__ = ["Round", "SparkGraph", "chain", "distances"]
