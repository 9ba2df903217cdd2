"""Text files: tab and Markdown tables, tables laid out with spaces, and converters' noise."""

from preisblatt.extract.text.reader import read_text

__all__ = ["read_text"]
