import pytest
from playwright.sync_api import sync_playwright

from tests.support.review import chromium


@pytest.fixture(scope="module")
def browser():
    path = chromium()
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)
