"""The editions of each part, built from the files that show it."""
