"""From what a program printed to a verdict.

Text here is raw, a character for each byte, so that names compare exactly as in the course.
"""
