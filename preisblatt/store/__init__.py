"""The folder of tariff files, batch runs, and a person's decisions."""

from preisblatt.store.files import dumps, load, save, tariff_paths, write_atomically

__all__ = ["dumps", "load", "save", "tariff_paths", "write_atomically"]
