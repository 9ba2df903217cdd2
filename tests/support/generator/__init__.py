"""Random coherent tariffs in random layouts and wordings, each with its expected answer.

A seed (0 or more) fixes the tariff, the wording and the layout. The arithmetic is this package's
own: only `comparison` imports the product.
"""

from tests.support.generator.differences import Trial, differences, read_back
from tests.support.generator.sheets import FORMATS, Sheet, format_of, make_sheet, write_sheet

__all__ = [
    "FORMATS",
    "Sheet",
    "Trial",
    "differences",
    "format_of",
    "make_sheet",
    "read_back",
    "write_sheet",
]
