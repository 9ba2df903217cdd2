"""PDF files. Importing this package loads the PDF libraries, so it is imported where needed."""

from preisblatt.extract.pdf.reader import read_pdf

__all__ = ["read_pdf"]
