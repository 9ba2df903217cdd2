"""Drafts an operator file from the account of a reading."""

import json
import re
from collections.abc import Iterator

from preisblatt.normalize.account import TableAccount
from preisblatt.tariff import Tariff
from preisblatt.vocabulary.figures import is_figure

MAX_PHRASE_LENGTH = 60
_LEGAL_FORM = re.compile(r" (?:g?GmbH|mbH|AG|SE|eG|KG|AöR)\b.*")


def draft_operator_file(tariff: Tariff, tables: list[TableAccount]) -> str:
    """TOML that names the operator, with a rule to fill in for each table that left doubt."""
    name = tariff.operator.name if tariff.operator else "The operator's name"
    lines = [f"name = {_quoted(name)}"]
    if tariff.operator:
        lines.append(f"slug = {_quoted(tariff.operator.slug)}")
    lines.append(f"recognise = [{_quoted(_LEGAL_FORM.sub('', name))}]")
    for table in tables:
        doubted = "not understood" in (table.holds, *(column.role for column in table.columns))
        # Without any charge, the table that holds one was taken for something else.
        if table.rows and (doubted or not tariff.charges):
            lines += ["", *_rule(table)]
    lines += [
        "",
        "# The operator's own words, each with the usual one.",
        "# [wordings]",
        '# "Transportsatz" = "Arbeitspreis"',
    ]
    return "\n".join(lines) + "\n"


def _rule(table: TableAccount) -> Iterator[str]:
    headings = [text for text in table.rows[0] if text and not is_figure(text)]
    yield from (f"# {_quoted(reason)[1:-1]}" for reason in table.reasons)
    yield "[[tables]]"
    yield f"match = {_quoted(_phrase(table.title or next(iter(headings), '')))}"
    yield '# holds = "charge"  # or fees, concession, ignore'
    yield '# customer = "slp"  # or rlm'
    yield '# quantity = "energy"  # or capacity'
    yield '# model = "steps"  # or zones'
    yield "# Roles: lower, upper, bounds, base, covered, price, ignore."
    yield from (
        f'# columns.{_quoted(_phrase(heading))} = "price"' for heading in dict.fromkeys(headings)
    )


def _phrase(text: str) -> str:
    """The longest stretch without a digit, as years and numberings change from sheet to sheet."""
    return max(re.split(r"\S*\d\S*", text[:200]), key=len).strip()[:MAX_PHRASE_LENGTH] or "?"


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
