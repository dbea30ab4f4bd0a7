"""A page's words: their glyphs and fonts, and whether they are seen and are language."""
