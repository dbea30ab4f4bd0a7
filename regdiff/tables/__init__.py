"""Any table as cells with paths, and on top of that the protocol table and its wait windows."""
