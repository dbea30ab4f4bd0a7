"""Blocks to a numbered tree. No text is refused: what looks like a label but fits no sequence stays text."""

from regdiff.outline.tree import outline

__all__ = ["outline"]
