"""An HTML page to a Document: `styles` tells what is shown, `tree` keeps it, `blocks` reads it."""

from preisblatt.extract.webpage.blocks import read_html

__all__ = ["read_html"]
