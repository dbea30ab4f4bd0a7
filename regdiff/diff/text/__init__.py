"""Words, sentences and paragraphs: which became which."""
