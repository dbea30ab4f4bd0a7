"""A protocol table, its events and its wait windows, as text, JSON and sheets."""
