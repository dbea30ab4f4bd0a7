"""A comparison marked on the files' own pages. `docs/originals.md` describes both outputs."""
