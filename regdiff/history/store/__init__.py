"""What the SQLite file holds: the originals, what was read from them, and what people ruled."""
