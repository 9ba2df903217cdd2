"""Finds a sheet's worked examples, and reads their inputs and printed amounts."""
