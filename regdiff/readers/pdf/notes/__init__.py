"""What stands on or beside a page's text: annotations, balloons and attached files."""
