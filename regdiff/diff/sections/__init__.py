"""Sections in their trees: which became which."""
