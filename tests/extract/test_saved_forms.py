"""A sheet gives the same tariff however it was saved."""

import re
import unicodedata

import pytest

import preisblatt
from tests.support.folders import SAMPLES, SHEETS, needs_shared
from tests.support.texts import figures

THOUSANDS = r"(?<![\d.])\d{1,3}(?:\.\d{3})+(?![\d.]\d|\d)"


def parted_by(space):
    return lambda text: re.sub(THOUSANDS, lambda number: number[0].replace(".", space), text)


def first_day(spelling):
    return lambda text: re.sub(r"(?:01\.01\.|0?1\. Januar )(20\d\d)", spelling, text)


def in_windows_1252(text):
    return text.replace("≤", "<=").replace("≥", ">=").replace("⁾", ")").encode("cp1252", "ignore")


FORMS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "windows-1252": in_windows_1252,
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "no-break spaces": lambda text: re.sub(r"(?<=\d) (?=€|kW|[cC]t|%|Mio)", "\u00a0", text),
    "thin spaces": parted_by("\u2009"),
    "narrow no-break spaces": parted_by("\u202f"),
    "soft hyphens": lambda text: re.sub("(?<=[a-z]{3})(?=preis|messung|entgelt)", "\u00ad", text),
    "ligatures": lambda text: text.replace("fl", "ﬂ").replace("fi", "ﬁ").replace("ff", "ﬀ"),
    "en dashes": lambda text: re.sub(r"(?<![-|])-(?![-|])", "–", text),
    "minus signs": lambda text: text.replace(" - ", " − "),
    "upper case": str.upper,
    "iso date": first_day(r"\1-01-01"),
    "short date": first_day(r"1.1.\1"),
    "abbreviated month": first_day(r"1. Jan. \1"),
    "slashed date": first_day(r"01/01/\1"),
    "empty rows": lambda text: re.sub(r"(?m)^(.*\t.*,\d.*)\n(?=.*\t)", "\\1\n\t\t\n", text),
    "empty lines between rows": lambda text: re.sub(
        r"(?m)^(.*[\t|].*)\n(?=.*[\t|])", "\\1\n\n", text
    ),
    "title above a header": lambda text: re.sub(r"\n\n(?=[^\n]*\t)", "\n\nÜbersicht\t\t\n", text),
}
PUBLISHED = ["bitterfeld-wolfen-2026", "greifswald-2025", "wilhelmshaven-2025", "wismar-land-2025"]
SOURCES = [
    SAMPLES / "sheets" / "probetal-2026.txt",
    *(
        pytest.param(SHEETS / "published" / f"{name}.txt", marks=needs_shared)
        for name in (*PUBLISHED, "wittenberge-2025")
    ),
]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)
def test_a_saved_form_gives_the_same_tariff(source, form, tmp_path):
    saved = FORMS[form](source.read_text("utf-8"))
    path = tmp_path / "sheet.txt"
    path.write_bytes(saved if isinstance(saved, bytes) else saved.encode())
    assert figures(preisblatt.read(path)) == figures(preisblatt.read(source))


@pytest.mark.parametrize("source", sorted((SAMPLES / "sheets").iterdir()), ids=lambda p: p.name)
@pytest.mark.parametrize("name", ["SHEET.PDF", "sheet.txt", "sheet"])
def test_the_extension_does_not_matter(source, name, tmp_path):
    (tmp_path / name).write_bytes(source.read_bytes())
    assert figures(preisblatt.read(tmp_path / name)) == figures(preisblatt.read(source))
