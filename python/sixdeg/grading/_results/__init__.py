"""How a case ended, and where its output differs from the expected."""
