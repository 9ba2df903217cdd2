import pytest

from preisblatt.portfolio import price_file
from tests.support.prices import made_tariff

TARIFF = made_tariff()


@pytest.fixture
def priced(tmp_path):
    """Prices a file with the given content."""

    def run(content, tariffs=TARIFF, **options):
        path = tmp_path / "points"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return price_file(tariffs, path, **options)

    return run


@pytest.fixture
def row(priced):
    """The result of a file's one point."""

    def run(*args, **options):
        (result,) = priced(*args, **options).as_json()
        return result

    return run
