"""What is the CFTC's or CME Group's alone: the cover sheet, advisories and notice periods."""
