"""The source as the desk shows it: every page, and every figure ready to be clicked."""

import hashlib
from collections import defaultdict
from contextlib import suppress
from typing import Any, get_args

from preisblatt.errors import SheetError
from preisblatt.normalize.account import SheetFigure
from preisblatt.review.desk.cells import converted
from preisblatt.review.desk.columns import Measure
from preisblatt.review.desk.dossier import Dossier
from preisblatt.review.desk.wording import fee_cells, is_lower_bound
from preisblatt.review.facsimile import Facsimile, facsimile
from preisblatt.review.marks import Marks
from preisblatt.review.rendering import fragment
from preisblatt.review.sheet import sheet
from preisblatt.tariff import Place, Tariff

# So many fit into a number of JavaScript.
ID_BYTES = 6


class StableMarks(Marks):
    """A place has the same number in each trial, so the source need not be drawn again."""

    def _new_id(self, key: tuple[Place, str]) -> int:
        return int.from_bytes(hashlib.blake2b(repr(key).encode(), digest_size=ID_BYTES).digest())


def facsimiles(dossier: Dossier, tariff: Tariff, marks: Marks) -> list[Facsimile]:
    """A tariff's sources, whose pages are drawn when the browser asks for them."""
    return [
        facsimile(found, marks.in_source(index), f"/document/{found.source.sha256}/")
        for index, found in dossier.sources(tariff).items()
    ]


def clickable(dossier: Dossier) -> dict[str, Any]:
    """The source with a mark on each figure, and what each mark gives a cell."""
    marks = StableMarks()
    figures: dict[int, list[dict[str, Any]]] = defaultdict(list)
    sheet(dossier.file, dossier.tariff, {}, marks)
    for index, document in enumerate(dossier.documents, -1):
        with suppress(SheetError):  # The pane says that the source is gone.
            for figure in dossier.figures(document):
                place = figure.place and figure.place.model_copy(
                    update={"source": None if index < 0 else index}
                )
                for mark in marks.add(place, figure.value):
                    offer = _offer(figure)
                    twin = next((k for k in figures[mark] if k["gives"] == offer["gives"]), None)
                    if twin is None:
                        figures[mark].append(offer)
                    else:  # Either of the two may be meant, so only what both say holds.
                        twin["fee"] = dict(twin["fee"].items() & offer["fee"].items())
    shown = facsimiles(dossier, dossier.tariff, marks)
    return {"source": fragment("desk/source.html", facsimiles=shown), "figures": figures}


def _offer(figure: SheetFigure) -> dict[str, Any]:
    return {
        "text": figure.text,
        "period": figure.period,
        "isLower": is_lower_bound(figure),
        "fee": fee_cells(figure),
        "gives": {
            measure: converted(figure.value, figure.factor, figure.period, measure)
            for measure in get_args(Measure)
        },
    }
