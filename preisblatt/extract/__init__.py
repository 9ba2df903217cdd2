"""Files to a Document: headings, paragraphs and tables in reading order, each with its place."""

from preisblatt.extract.document import Block, Cell, Document, Doubt, Paragraph, Table
from preisblatt.extract.files import extract, read_bytes

__all__ = ["Block", "Cell", "Document", "Doubt", "Paragraph", "Table", "extract", "read_bytes"]
