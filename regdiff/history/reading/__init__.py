"""Files read for the archive, in worker processes or on a cluster."""
