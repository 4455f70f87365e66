"""The course programs' dialogues. They import nothing heavy, for a quick start."""
