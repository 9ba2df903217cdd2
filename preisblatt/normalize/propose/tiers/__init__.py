"""Proposes tiers: `table` by columns and headings, `search` by arithmetic alone."""
