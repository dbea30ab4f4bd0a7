"""An archive's answers as text, JSON, Markdown and HTML."""
