"""What the words around a clicked figure fill in."""

from decimal import Decimal

import pytest

from preisblatt.normalize.account import SheetFigure
from preisblatt.review.desk.wording import fee_cells


def cells(**words):
    return fee_cells(SheetFigure("4,70", Decimal("4.70"), None, Decimal(1), None, **words))


def test_row_and_column_tell_a_reading():
    found = cells(before="jährliche Ablesung: ", column="SLP")
    assert found == {
        "kind": "reading",
        "customer": "slp",
        "reading": "yearly",
        "label": "jährliche Ablesung, SLP",
    }


def test_meter_sizes_agree_with_the_title():
    found = cells(row="G 2,5 bis G 6", section="Messstellenbetrieb")
    assert (found["kind"], found["meter_from"], found["meter_to"]) == ("operation", "2,5", "6")


@pytest.mark.parametrize(
    "words",
    [
        {"row": "Typ A", "section": "Messstellenbetrieb"},
        {"row": "G 4", "section": "Messstellenbetrieb und Messung"},
        {"before": "um EUR 517,20, wenn ein Mengenumwerter, und um jährlich EUR "},
        {"before": "Mengenumwerter, und um jährlich "},
        {"before": "517,20 EUR für einen Mengenumwerter und "},
    ],
)
def test_what_the_words_leave_open_stays_empty(words):
    assert not cells(**words).keys() & {"kind", "devices"}
