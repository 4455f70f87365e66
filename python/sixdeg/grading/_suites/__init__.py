"""Suites on disk: reading them, and generating them for a course."""
