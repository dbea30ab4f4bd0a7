"""The layer that knows CFTC Part 40: cover, letter, exhibits, advisories, rulebooks and protocol tables."""
