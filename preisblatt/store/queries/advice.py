"""What to do about a finding, with a command that runs as it is printed."""

import shlex
from pathlib import Path
from typing import NamedTuple

from preisblatt.store import layout
from preisblatt.tariff import Finding

# The findings that a whole table, entered by a person, answers.
_OF_TABLES = (
    *("table_not_understood", "price_not_understood", "unknown_column", "cell_not_understood"),
    *("no_charges", "missing_charge", "missing_customer", "duplicate_charge", "rival_tables"),
    *("rival_readings", "stray_base", "empty_section", "empty_column", "empty_row"),
    *("ambiguous_fee", "unpriced_point", "unbilled_fee", "metering_incomplete", "unreadable"),
    *("layout_changed", "not_on_the_sheet"),
)
_OF_THE_STORE = ("rival_document", "parts_disagree", "not_current")
_OF_EDITS = ("not_as_printed", "not_as_corrected", "entry_not_applied")


class Step(NamedTuple):
    """What to do, and the command to start with."""

    what: str
    command: str

    def __str__(self) -> str:
        return f"{self.what}: {self.command}"


def next_step(finding: Finding, file: Path) -> Step:
    """The way on from an open finding of a tariff file."""
    root, _ = layout.split_path(file)
    name, is_stored = _word(file), (root / layout.CATALOG).is_file()
    desk = f"preisblatt review {_word(root)}"
    if finding.code in _OF_EDITS:
        return Step(
            "ingest its sheet again; to see the sheet's name and values",
            f"preisblatt correct {name}",
        )
    if finding.code in _OF_THE_STORE and is_stored:
        return Step("compare the documents, and choose", desk)
    if finding.code in _OF_TABLES:
        what = "mend this draft, and give it to `preisblatt enter` in place of --draft"
        return Step(what, f"preisblatt enter {name} --draft")
    if finding.values and finding.severity == "review":
        what = f"set {finding.values[0]}, by adding its path, its value and --reason to"
        return Step(what, f"preisblatt correct {name}")
    return Step(
        "if the tariff is as the sheet means it",
        f"preisblatt accept {name} --reason 'Compared with the sheet.'",
    )


def _word(path: Path) -> str:
    text = str(path)
    return shlex.quote(f"./{text}" if text.startswith("-") else text)
