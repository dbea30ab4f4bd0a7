"""Any submission to a regulator: its letter, its exhibits, and the two texts that its marks give."""
