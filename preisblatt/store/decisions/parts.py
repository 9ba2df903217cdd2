"""Reads and writes `PARTS`: charges, fees and rates as people and programs type them."""

import json
import re
import tomllib
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from preisblatt.errors import DecisionError
from preisblatt.notation.conventions import decided_number
from preisblatt.notation.dates import decided_day
from preisblatt.store.decisions.settings import is_nothing
from preisblatt.store.decisions.typed import typed_text
from preisblatt.tariff import Parts, Tariff, plain

Form = TypeVar("Form", bound=Parts)
# No price for one kWh or kW and no meter size is in the thousands with a point, so 1.234 is a
# decimal there.
_SMALL = ("price", "local", "transport", "exponent")
_LARGE = (
    "lower",
    "up_to",
    "base",
    "covered",
    "turning_point",
    "meter_from",
    "meter_to",
    "inhabitants_above",
    "inhabitants_up_to",
)
_CHOICES = (
    "customer",
    "quantity",
    "model",
    "kind",
    "period",
    "reading",
    "group",
    "status",
    "devices",
    "meter_types",
)
# A tariff file has these too, and a part that is copied from one may keep them.
_MADE_ANEW = ("origins", "place", "quantity_unit", "price_unit", "$schema")
# Language models wrap their answers so.
_FENCED = re.compile(r"```\w*\s*\n(.*)\n\s*```", re.DOTALL)


def load_parts(path: Path) -> Parts:
    """The parts in a TOML or JSON file. Raises DecisionError, which names the file and the key."""
    text = ""
    try:
        text = typed_text(path)
        text = fenced[1] if (fenced := _FENCED.fullmatch(text.strip())) else text
        is_json = text.lstrip().startswith("{") or path.suffix.lower() == ".json"
        content = (
            json.loads(text, parse_float=Decimal)
            if is_json
            else tomllib.loads(text, parse_float=Decimal)
        )
        return parsed_parts(content, Parts)
    except (tomllib.TOMLDecodeError, json.JSONDecodeError, RecursionError) as error:
        hint = '; use straight quotes (")' * bool(re.search("[„“”‚‘’]", text))
        raise DecisionError(f"{path}: it is no valid TOML or JSON: {error}{hint}") from None
    except (OSError, ValueError) as error:
        raise DecisionError(f"{path}: {getattr(error, 'strerror', error)}") from None


def parsed_parts(content: object, form: type[Form]) -> Form:
    """Parts from plain data, with German or English numbers. Raises ValueError with the key."""
    try:
        parts = form.model_validate(_typed(content, ()))
    except ValidationError as error:
        first = min(error.errors(), key=lambda e: e["type"] != "extra_forbidden")
        causes = {"extra_forbidden": "is no known key", "missing": "is missing"}
        cause = causes.get(first["type"]) or first["msg"].removeprefix("Value error, ")
        raise ValueError(_about(first["loc"], cause[0].lower() + cause[1:])) from None
    if all(getattr(parts, name) == getattr(Parts(), name) for name in Parts.model_fields):
        raise ValueError("it has no charges, fees or concession_fees")
    return parts


def parts_of(tariff: Tariff) -> Parts:
    """A tariff's prices as parts to start from."""
    content = tariff.model_dump(mode="json", include={"charges", "fees", "concession_fees"})
    for charge, plain_charge in zip(tariff.charges, content["charges"], strict=True):
        for n, (tier, plain_tier) in enumerate(
            zip(charge.tiers, plain_charge["tiers"], strict=True)
        ):
            is_derived = n and charge.has_derived_bases
            plain_tier |= {"base": None} if is_derived else {}
            follows = tier.covered == (
                (charge.tiers[n - 1].up_to or 0) if n and charge.model == "zones" else 0
            )
            plain_tier |= {"covered": None} if follows else {}
    # Of two charges for one thing, the first stands.
    keyed = list(zip((charge.key for charge in tariff.charges), content["charges"], strict=True))
    content["charges"] = [dict(reversed(keyed))[key] for key in dict(keyed)]
    lists = {name: found for name, found in content.items() if found}
    return Parts.model_validate(_without_extras(lists))


def plain_parts(parts: Parts) -> dict[str, Any]:
    """The parts as plain data, without what goes without saying."""
    content: dict[str, Any] = _unambiguous(
        parts.model_dump(mode="json", exclude_defaults=True), "", is_fee=False
    )
    return content


def _unambiguous(content: Any, key: str, *, is_fee: bool) -> Any:
    """A further zero keeps 1.234 from being taken for thousands."""
    if isinstance(content, dict):
        return {k: _unambiguous(v, k, is_fee=is_fee or k == "fees") for k, v in content.items()}
    if isinstance(content, list):
        return [_unambiguous(item, key, is_fee=is_fee) for item in content]
    is_large = key in _LARGE or (is_fee and key in _SMALL)
    return (
        f"{content}0" if is_large and re.fullmatch(r"-?\d{1,3}\.\d{3}", str(content)) else content
    )


def parts_text(parts: Parts) -> str:
    """The parts as TOML."""
    import tomlkit

    return tomlkit.dumps(plain_parts(parts))


def _without_extras(content: Any) -> Any:
    if isinstance(content, dict):
        return {k: _without_extras(v) for k, v in content.items() if k not in _MADE_ANEW}
    return [_without_extras(item) for item in content] if isinstance(content, list) else content


def _typed(content: object, at: tuple[str | int, ...]) -> object:
    if isinstance(content, Mapping):
        given = {str(key).casefold(): value for key, value in content.items() if value is not None}
        return {k: _typed(v, (*at, k)) for k, v in given.items() if k not in _MADE_ANEW}
    if isinstance(content, list):
        return [_typed(item, (*at, n)) for n, item in enumerate(content)]
    if isinstance(content, float):
        return Decimal(repr(content))
    try:
        return _from_text(content.strip(), at) if isinstance(content, str) and at else content
    except ValueError as error:
        raise ValueError(_about(at, str(error))) from None


def _from_text(text: str, at: tuple[str | int, ...]) -> object:
    key = (
        next(part for part in reversed(at) if isinstance(part, str))
        if isinstance(at[0], str)
        else ""
    )
    if key in (*_SMALL, *_LARGE):
        if not text or is_nothing(text):
            return None
        text = text.lstrip("Gg ") if key.startswith("meter") else text
        return plain(decided_number(text, small=key in _SMALL and at[0] != "fees"))
    if key in ("valid_from", "on"):
        return decided_day(text)
    return text.casefold() if key in _CHOICES else text.encode(errors="replace").decode()


def _about(at: tuple[str | int, ...], cause: str) -> str:
    key = ".".join(str(part + 1 if isinstance(part, int) else part) for part in at)
    return f"key {key}: {cause}" if key else cause
