"""Whose sheet it is: `mentions` finds names, `publisher` weighs them, `marks` tells them apart."""

from preisblatt.normalize.identify.operator.publisher import Publisher, publisher_of

__all__ = ["Publisher", "publisher_of"]
