"""The files of a plain network: telling which kind one is, and reading it."""
