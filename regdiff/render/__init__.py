"""One change model to each output. Nothing here decides what changed or how much it matters."""
