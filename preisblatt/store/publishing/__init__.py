"""Writes the current tariffs, and warns of a leap from the ones before."""
