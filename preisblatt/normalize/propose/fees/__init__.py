"""Proposes fees, from their labels and from the sentences around them."""
