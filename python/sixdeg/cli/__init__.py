"""The commands. Nothing here is public but the commands themselves."""
