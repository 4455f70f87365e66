"""What crosses the package's edge: users' files, callers' arguments, and the text of messages."""
