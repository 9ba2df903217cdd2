"""The export formats by name, for callers that are handed a name."""

from collections.abc import Sequence
from pathlib import Path

from preisblatt.export.json_text import to_json, to_json_lines
from preisblatt.export.tabular import TABLES, to_csv, to_xlsx
from preisblatt.store import dumps
from preisblatt.tariff import Tariff

FORMATS = ("json", "jsonl", "bo4e", "csv", "xlsx")


def format_of(target: Path | None, *, default: str) -> str:
    """The format that a file's name asks for."""
    suffix = target.suffix.lower().lstrip(".") if target else ""
    return suffix if suffix in FORMATS else default


def render(
    tariffs: Sequence[Tariff],
    format_name: str,
    *,
    single: bool = False,
    table: str = "tiers",
    international: bool = False,
) -> bytes:
    """One export file. With `single`, JSON is the one tariff itself and not a list."""
    match format_name:
        case "json":
            return (dumps(tariffs[0]) if single else to_json(tariffs)).encode()
        case "jsonl":
            return to_json_lines(tariffs).encode()
        case "bo4e":
            from preisblatt.export.bo4e import to_bo4e_json

            return to_bo4e_json(tariffs).encode()
        case "csv":
            return to_csv(tariffs, table, international=international)
        case "xlsx":
            return to_xlsx(tariffs)
    raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {format_name!r}")


def csv_folder(
    tariffs: Sequence[Tariff], folder: Path, *, international: bool = False
) -> dict[Path, bytes]:
    """Every table as a CSV file in a folder."""
    return {
        folder / f"{name}.csv": to_csv(tariffs, name, international=international)
        for name in TABLES
    }
