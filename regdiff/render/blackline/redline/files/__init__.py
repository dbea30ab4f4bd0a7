"""The two Word files, opened, settled, and made to share what deleted text needs."""
