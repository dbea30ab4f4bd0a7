"""Frozen values that every stage shares. Nothing here reads, decides or prints."""
