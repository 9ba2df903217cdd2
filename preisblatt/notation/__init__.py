"""Numbers, units and meter sizes as Germans write them."""
