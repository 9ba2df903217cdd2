"""An XLSX workbook to a Document, with its cells as a German Excel shows them."""

from preisblatt.extract.workbook.reader import read_workbook

__all__ = ["read_workbook"]
