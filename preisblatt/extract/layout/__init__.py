"""Positioned words to paragraphs and tables. It serves PDF pages and text laid out with spaces."""

from preisblatt.extract.layout.geometry import Box, Boxed, Line, Page, Span
from preisblatt.extract.layout.pages import read_pages

__all__ = ["Box", "Boxed", "Line", "Page", "Span", "read_pages"]
