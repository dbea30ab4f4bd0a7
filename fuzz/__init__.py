"""Fuzzers for regdiff's own parsers. `docs/limits.md` says how to run them."""
