"""Tariffs for other tools: JSON, BO4E, CSV and XLSX, and the review page."""
