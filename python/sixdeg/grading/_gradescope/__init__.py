"""An autograder for Gradescope: writing its zip, and what runs inside it."""
