"""`Database` and `Network`, the queries that both answer, and their results."""
