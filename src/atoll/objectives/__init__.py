"""Turn a user's function into a problem that the engine can search."""
