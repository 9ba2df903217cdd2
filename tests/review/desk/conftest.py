import pytest

from tests.store import sheets
from tests.support.desk import GUARD, Tab, client_of


@pytest.fixture
def office(tmp_path):
    """A folder of downloads, and a store beside it."""
    return sheets.Desk(tmp_path)


@pytest.fixture
def queue(office):
    """Ingests some sheets, and opens the queue of one and the same desk."""
    client = client_of(office.store)

    def opened(**texts):
        if texts:
            office.take(**texts)
        client.get(GUARD.address)
        return Tab(client)

    return opened
