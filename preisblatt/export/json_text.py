"""Tariffs as JSON and as JSON Lines. Each tariff has the form of a tariff file."""

import json
from collections.abc import Iterable

from preisblatt.tariff import Tariff


def to_json(tariffs: Iterable[Tariff]) -> str:
    """One JSON document: a list of tariffs."""
    content = [tariff.model_dump(mode="json") for tariff in tariffs]
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


def to_json_lines(tariffs: Iterable[Tariff]) -> str:
    """One tariff a line. It is ASCII, so that no reader can find a line end within a text."""
    contents = (tariff.model_dump(mode="json") for tariff in tariffs)
    return "".join(json.dumps(content, separators=(",", ":")) + "\n" for content in contents)
