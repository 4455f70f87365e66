"""The game: connect two people yourself. The prompt and the web page both play by this."""
