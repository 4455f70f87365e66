"""What queries take and give."""
