"""Pictures to glyphs and rules. Importing this package loads the OCR libraries.

A picture is straightened and cleaned (`paper`), cut into phrases (`phrases`), read by two
independent engines (`engines`, `reading`), and set as glyphs like those of a PDF (`setting`).
"""

from preisblatt.extract.ocr.setting import add_picture, read_word

__all__ = ["add_picture", "read_word"]
