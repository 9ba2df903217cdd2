"""Nothing but a result or a SheetError comes out of the parsers, whatever goes in."""

import contextlib
import random
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from preisblatt import SheetError, revalidate
from preisblatt.normalize.arrange.grid import Entry
from preisblatt.normalize.propose.tiers.bounds import parse_bound
from preisblatt.notation.dates import dates_in
from preisblatt.notation.meters import sizes_in
from preisblatt.notation.numbers import cell_figure, figures_in
from preisblatt.pipeline import read_data
from preisblatt.store import dumps
from preisblatt.tariff import Tariff
from preisblatt.vocabulary import fold
from tests.support.folders import SAMPLES
from tests.support.generator import make_sheet

TOKENS = [
    *[
        "0",
        "1",
        "12",
        "999",
        "1.000",
        "1,5",
        "0,001",
        "1.500.000",
        "99.999.999.999",
        ",",
        ".",
        "-",
        ">",
        "<",
        "≤",
        "=",
        "+",
        "(",
        ")",
        "/",
        "%",
        "€",
        "*",
    ],
    *[
        "kWh",
        "MWh",
        "kW",
        "ct/kWh",
        "€/a",
        "€/Monat",
        "€/kW",
        "Mio.",
        "Mrd.",
        "bis",
        "von",
        "ab",
        "über",
        "netto",
        "brutto",
        "G4",
        "G",
    ],
    *[
        "Beispiel",
        "Grundpreis",
        "Arbeitspreis",
        "Zone",
        "Summe",
        "Messung",
        "Januar",
        "2026",
        "31.02.",
        "İ",
        "ß",
        "²",
    ],
    *("\t", "\n", "\n\n", "   ", "\f", "|", "**", "<b>", "$"),
]
NOISE = st.lists(st.sampled_from(TOKENS), max_size=12).map(" ".join) | st.text(max_size=30)


def german(value):
    return f"{value:,f}".translate(str.maketrans(",.", ".,"))


@given(st.decimals(0, 10**10, places=4))
def test_a_number_reads_back_in_a_cell_and_in_a_sentence(value):
    assert cell_figure(german(value)).value == value
    assert [f.value for f in figures_in(f"Es kostet {german(value)} €.")] == [value]


@given(st.integers(0, 10**9), st.integers(1, 10**9), st.sampled_from([" - ", "-", " bis "]))
def test_a_range_reads_back(lower, width, between):
    text = f"{german(Decimal(lower))}{between}{german(Decimal(lower + width))}"
    bound = parse_bound(Entry(text, text, None, None))
    assert (bound.lower, bound.upper) == (lower, lower + width)


@given(st.dates(date(2000, 1, 1), date(2099, 12, 31)), st.sampled_from(["%d.%m.%Y", "%Y-%m-%d"]))
def test_a_date_reads_back(day, form):
    assert [found for _, _, found in dates_in(f"ab {day:{form}}, netto")] == [day]


@given(NOISE)
def test_small_parsers_stay_within_their_input(text):
    folded = fold(text)
    assert all(0 <= f.start < f.end <= len(text) and f.value >= 0 for f in figures_in(text))
    assert all(end <= len(folded) for _, end, _ in dates_in(folded))
    assert all(size is None or size > 0 for size in sizes_in(folded) or ())
    bound = parse_bound(Entry(text, folded, None, cell_figure(folded)))
    assert bound is None or bound.first is None or bound.first.is_finite()


def damaged(text, rng):
    """A sheet with words swapped for noise, and with lines lost, doubled or moved."""
    lines = text.split("\n")
    for _ in range(rng.randint(1, 12)):
        at = rng.randrange(len(lines))
        cells = lines[at].split("\t" if "\t" in lines[at] else " ")
        cells[rng.randrange(len(cells))] = " ".join(rng.choices(TOKENS, k=rng.randint(0, 3)))
        changed = ("\t" if "\t" in lines[at] else " ").join(cells)
        lines[at : at + 1] = rng.choice(
            [[changed], [changed], [], [lines[at]] * 2, [rng.choice(lines)]]
        )
    return "\n".join(lines)


def read_or_refuse(data):
    """What is read can be stored, and gets the same verdict from its file alone."""
    with contextlib.suppress(SheetError):
        tariff = read_data(data, "sheet", ())
        assert revalidate(Tariff.model_validate_json(dumps(tariff))).verdict == tariff.verdict


@pytest.mark.parametrize("file_format", ["tabs", "markdown", "spaces", "html"])
@pytest.mark.parametrize("seed", range(25))
def test_a_damaged_text_is_read_or_refused(seed, file_format):
    text = make_sheet(seed, file_format).data.decode()
    read_or_refuse(damaged(text, random.Random(seed)).encode())


@given(st.lists(NOISE, max_size=20).map("\n".join))
def test_noise_is_read_or_refused(text):
    read_or_refuse(f"Netzentgelte Gas\n{text}".encode("utf-8", "ignore"))


@pytest.mark.parametrize("seed", range(20))
def test_a_damaged_binary_file_is_read_or_refused(seed):
    rng = random.Random(seed)
    pdf = (SAMPLES / "sheets" / "testheim-2026.pdf").read_bytes()
    data = bytearray(pdf if seed % 2 else make_sheet(seed, "xlsx").data)
    for _ in range(rng.randint(1, 20)):
        data[rng.randrange(len(data))] = rng.randrange(256)
    read_or_refuse(bytes(data))
