"""A filing's blocks as its parts: cover, letter, exhibits and each exchange's rules."""
