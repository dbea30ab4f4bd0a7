"""When a filing's texts hold, and what it does to earlier submissions."""
