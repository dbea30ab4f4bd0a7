"""What is the CFTC's or CME Group's alone: the cover sheet, advisories, protocol tables and notice periods."""
