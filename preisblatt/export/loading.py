"""Revalidates a tariff that came from a file, so that a failure names the file."""

from pathlib import Path

from preisblatt.errors import TariffFileError
from preisblatt.tariff import Tariff
from preisblatt.validate import revalidate


def revalidated(stored: Tariff, file: Path) -> Tariff:
    """Like `revalidate`, but figures that defeat the arithmetic raise TariffFileError."""
    try:
        return revalidate(stored)
    except ArithmeticError:
        message = f"{file}: it holds figures far outside the range of any tariff"
        raise TariffFileError(message) from None
