"""Writes the JSON Schemas and the samples' tariff files: python schemas/generate.py"""

import json
from pathlib import Path

import preisblatt
from preisblatt.export.schema import parts_schema, store_schema, tariff_schema
from preisblatt.store import dumps, write_atomically

HERE = Path(__file__).resolve().parent
SHEETS = HERE.parent / "samples" / "sheets"


def generated() -> dict[str, str]:
    """The text of each generated file, by its path under `schemas/`."""
    schemas = {
        "tariff.schema.json": tariff_schema(),
        "store.schema.json": store_schema(),
        "parts.schema.json": parts_schema(),
    }
    files = {
        name: json.dumps(s, indent=1, ensure_ascii=False) + "\n" for name, s in schemas.items()
    }
    for sheet in sorted(SHEETS.iterdir()):
        tariff = preisblatt.read(sheet)
        files[f"{tariff.operator.slug}/{tariff.valid_from}.{tariff.status}.json"] = dumps(tariff)
    return files


if __name__ == "__main__":
    for stale in HERE.rglob("*.json"):
        stale.unlink()
    for name, text in generated().items():
        write_atomically(HERE / name, text.encode())
