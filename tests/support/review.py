"""Tariffs from the samples, and review pages made from them."""

import json
import os
import shutil
from functools import cache

import lxml.html
import pytest

import preisblatt
from preisblatt.review import report
from tests.support.folders import SAMPLES

TEXT = SAMPLES / "sheets" / "probetal-2026.txt"
HTML = SAMPLES / "sheets" / "fabelland-2026.html"
SIGMOID = SAMPLES / "sheets" / "testheim-2026.pdf"
PROVISIONAL = SAMPLES / "sheets" / "musterstadt-2026-provisional.pdf"
FINAL = SAMPLES / "sheets" / "musterstadt-2026-final.pdf"
FAULTY = SAMPLES / "faulty" / "irrhausen-2026.pdf"

_read = cache(preisblatt.read)


def tariff_of(sheet):
    """A sample's tariff, which the test may change."""
    return _read(sheet).model_copy(deep=True)


def filed(folder, sheet, tariff=None, name=None):
    """Saves a sheet's tariff beside a copy of the sheet, and returns the tariff file."""
    file = folder / f"{name or sheet.stem}.json"
    preisblatt.save(tariff or tariff_of(sheet), file)
    if sheet.parent != folder:
        shutil.copy(sheet, folder)
    return file


def reviewed(*paths, output, **options):
    """Writes a review page, and returns it parsed."""
    report(paths, output, **options)
    return parsed(output)


def parsed(file):
    return lxml.html.document_fromstring(file.read_text(encoding="utf-8"))


def text_of(element):
    return " ".join(element.text_content().split())


def value_button(page, path):
    [button] = page.xpath(f"//button[b/@data-path={json.dumps(path, ensure_ascii=False)}]")
    return button


def marks_of(page, path):
    """The elements of the source that a click on a value selects."""
    wanted = value_button(page, path).get("data-shows")
    return [e for e in page.xpath("//*[@data-marks]") if wanted in e.get("data-marks").split()]


def chromium():
    """The browser's path. Skips the test if there is none, unless one is required."""
    names = ("chromium", "chromium-browser", "google-chrome")
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        stop = pytest.fail if os.environ.get("PREISBLATT_REQUIRE_BROWSER") else pytest.skip
        stop(f"no browser on PATH: install one of {', '.join(names)}")
    return found
