"""Aligning sections, paragraphs, words and cells, and classing each change."""
