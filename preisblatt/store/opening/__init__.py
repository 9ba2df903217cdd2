"""Opens a store: locks it, mends its catalog, and carries decisions over to new readings."""
