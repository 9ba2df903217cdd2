"""Rounding, and numbers as German sheets write them."""

from decimal import ROUND_HALF_UP, Decimal

_GERMAN = str.maketrans(",.", ".,")


def rounded(value, places=2):
    return Decimal(str(value)).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


def de(value, places=0):
    return f"{rounded(value, places):,f}".translate(_GERMAN)


def shortest(value):
    """With no more decimals than it needs."""
    return f"{Decimal(value).normalize():,f}".translate(_GERMAN)


def as_written(value):
    """With the decimals that the Decimal carries."""
    return f"{value:,f}".translate(_GERMAN)


def places_of(value):
    return max(0, -value.as_tuple().exponent)


def in_millions(value):
    return f"{shortest(Decimal(value) / 10**6)} Mio." if value >= 10**6 else de(value)
