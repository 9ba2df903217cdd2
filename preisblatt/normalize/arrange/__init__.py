"""Stage 1: gives a document the shape that all readers work on."""
