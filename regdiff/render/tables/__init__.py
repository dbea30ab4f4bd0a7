"""Any table, its cells and their changes, in each output."""
