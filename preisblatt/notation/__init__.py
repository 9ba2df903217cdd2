"""Numbers, units, dates and encodings as people write them, on sheets and in their own input."""
