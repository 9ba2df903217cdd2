"""Fills the templates. They escape every value, and the page may load nothing from anywhere."""

import base64
import hashlib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING, Any

from preisblatt.review import labels
from preisblatt.review.marks import Mark, Tone, worst
from preisblatt.version import __version__
from preisblatt.writing.conditions import concession_conditions, fee_conditions

if TYPE_CHECKING:
    from jinja2 import Environment

PACKAGE, TEMPLATES = "preisblatt.review", "templates"
# Stands at the top of each page, and tells it from a file that somebody else wrote.
SIGNATURE = "<!doctype html>\n<!-- preisblatt review page -->\n"


def render(template: str, **content: Any) -> bytes:
    """A whole page in UTF-8. A byte of a file name that is no text becomes a question mark."""
    return (SIGNATURE + fragment(template, **content)).encode("utf-8", "replace")


def fragment(template: str, **content: Any) -> str:
    """A piece of a page."""
    return _environment().get_template(template).render(content)


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, PackageLoader, StrictUndefined
    from markupsafe import Markup

    environment = Environment(
        loader=PackageLoader(PACKAGE, TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    style, script = asset("review.css"), asset("review.js")
    environment.globals.update(
        words=labels,
        version=__version__,
        style=Markup(style),
        script=Markup(script),
        policy=_content_policy(style, script),
    )
    environment.filters.update(
        number=labels.number,
        working=labels.working,
        tone=_tone,
        fee_conditions=fee_conditions,
        concession_conditions=concession_conditions,
    )
    return environment


def asset(name: str) -> str:
    """The page's style or script."""
    return files(PACKAGE).joinpath(TEMPLATES).joinpath(name).read_text(encoding="utf-8")


def _content_policy(style: str, script: str) -> str:
    """Lets the browser use this style, this script and embedded pictures, and nothing else."""

    def only(code: str) -> str:
        return f"'sha256-{base64.b64encode(hashlib.sha256(code.encode()).digest()).decode()}'"

    return (
        f"default-src 'none'; img-src data:; style-src {only(style)}; script-src {only(script)}; "
        "base-uri 'none'; form-action 'none'"
    )


def _tone(marks: Iterable[Mark]) -> Tone:
    return worst(*(mark.tone for mark in marks))
