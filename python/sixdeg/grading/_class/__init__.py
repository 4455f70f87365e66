"""Marking a whole class: the submissions, their builds and the roster."""
