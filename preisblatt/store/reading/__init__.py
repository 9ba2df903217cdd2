"""Finds the documents among files and archives, and runs the workers that read them."""
