"""Price tables to network charges."""
