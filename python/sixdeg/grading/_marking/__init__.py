"""Putting it together for one program: running its cases, and judging or recording them."""
