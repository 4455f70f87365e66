"""Seeded generators of large inputs: `python -m generate.NAME --help`, with `tools` on the path."""
