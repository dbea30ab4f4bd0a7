"""A table on its own: a workbook, or separated values."""
