"""Operator files: short TOML files that tell the general parser what a sheet's words do not."""

from preisblatt.extract.operators.library import load_operators, recognise
from preisblatt.extract.operators.model import ColumnRole, Lesson, Listed, OperatorFile, TableRule

__all__ = [
    "ColumnRole",
    "Lesson",
    "Listed",
    "OperatorFile",
    "TableRule",
    "load_operators",
    "recognise",
]
