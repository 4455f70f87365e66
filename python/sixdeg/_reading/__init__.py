"""The one way in for users' text files: decoding them, and reading them as tables."""
