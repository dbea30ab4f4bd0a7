"""The two files' content aligned, and its differences tracked."""
