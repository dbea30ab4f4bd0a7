"""Rows, columns and cells: which became which."""
