"""Work on other cores, and the plain data in which values leave a process."""
