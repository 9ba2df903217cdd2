"""Stage 2: lists every figure, and each price with the words around it."""
