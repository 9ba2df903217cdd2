"""What a correction can set, and which values each path takes."""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import partial
from typing import get_args

from preisblatt.notation.conventions import decided_number
from preisblatt.notation.dates import decided_day
from preisblatt.tariff import Status, plain
from preisblatt.tariff.tariff import MAX_SLUG_LENGTH, SLUG_PATTERN
from preisblatt.tariff.values import SIGMOID_FIELDS, TIER_FIELDS

Setting = Decimal | date | bool | str | None

# Ends the path of a charge's model. A misread price can make steps look like zones.
MODEL = ".model"
_CHARGE = r"(.+/)?(slp|rlm)\.(energy|capacity)"
_VALUE_PATH = re.compile(
    rf"{_CHARGE}\.(\d+\.({'|'.join(TIER_FIELDS)})|{'|'.join(SIGMOID_FIELDS)}|model)"
    r"|(concession_)?fees\.\d+\.price"
)
# No price for one kWh or kW is in the thousands, so 1.234 can only be a decimal there.
_SMALL_FIELDS = ("price", "local", "transport", "exponent")
_OPTIONAL_FIELDS = ("lower", "up_to", "valid_to", "issued", "vat_rate", "upstream_included")
NOTHING = "none"
_TRUTH = {"true": True, "yes": True, "ja": True, "false": False, "no": False, "nein": False}


def is_nothing(text: str) -> bool:
    """The text asks for no value at all, as for the bound of an open top tier."""
    return text.casefold() in (NOTHING, "null", "open")


def _truth(text: str) -> bool:
    if text.casefold() not in _TRUTH:
        raise ValueError(f"{text!r} is neither true nor false")
    return _TRUTH[text.casefold()]


def _name(text: str) -> str:
    if not any(map(str.isalpha, text)):
        raise ValueError(f"{text!r} is no name")
    return " ".join(text.split())


def _slug(text: str) -> str:
    if not re.fullmatch(SLUG_PATTERN, text) or len(text) > MAX_SLUG_LENGTH:
        raise ValueError(f"{text!r} is no slug; use a to z, digits and single hyphens")
    return text


def _one_of(choices: tuple[str, ...], text: str) -> str:
    if text.casefold() not in choices:
        raise ValueError(f"{text!r} is none of {', '.join(choices)}")
    return text.casefold()


PARTICULARS: dict[str, Callable[[str], Setting]] = {
    "operator": _name,
    "operator.slug": _slug,
    "valid_from": decided_day,
    "valid_to": decided_day,
    "issued": decided_day,
    "status": partial(_one_of, get_args(Status)),
    "vat_rate": partial(decided_number, small=True),
    "upstream_included": _truth,
}


def parse_setting(path: str, text: str | None) -> Setting:
    """The value that a text gives a path. Raises ValueError, with the cause."""
    if path not in PARTICULARS and not _VALUE_PATH.fullmatch(path):
        raise ValueError(
            f"{path!r} is no path; give one such as slp.energy.3.price or fees.2.price, "
            f"or one of {', '.join(PARTICULARS)}"
        )
    field = path.rpartition(".")[2]
    if text is None or is_nothing(text.strip()):
        if field not in _OPTIONAL_FIELDS:
            raise ValueError(f"{path} needs a value")
        return None
    if path in PARTICULARS:
        return PARTICULARS[path](text.strip())
    if path.endswith(MODEL):
        return _one_of(("steps", "zones"), text.strip())
    is_small = field in _SMALL_FIELDS and not path.startswith("fees.")
    return decided_number(text, small=is_small)


def setting_text(setting: Setting) -> str | None:
    """A value in the tariff file's notation."""
    if isinstance(setting, Decimal):
        return plain(setting)
    if isinstance(setting, bool):
        return str(setting).lower()
    return None if setting is None else str(setting)
