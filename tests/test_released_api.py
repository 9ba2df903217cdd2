"""Every import that a release has offered keeps working."""

import pkgutil
import subprocess
import sys
from importlib import import_module

import pytest

import preisblatt

# What the manual showed, or a package's `__all__` offered, at commit b707de2. No name is removed.
RELEASED = {
    "preisblatt": """
        Bill BillLine CalculationError DecisionError ExportError OperatorFileError PortfolioError
        PreisblattError SheetError StoreError Tariff TariffFileError __version__ accept calculate
        check compare confirmed_shares correct diff explain ingest load price_portfolio read report
        revalidate save select tables to_frames withdraw
    """,
    "preisblatt.export": """
        Comparison ExportError Offer PortfolioError Selection compare price_portfolio select to_csv
        to_frames to_json to_json_lines to_xlsx
    """,
    "preisblatt.export.bo4e": "CAVEAT to_bo4e to_bo4e_json",
    "preisblatt.export.diff": """
        TYPICAL_CUSTOMERS BillEffect Change Comparison Side TariffDiff TypicalCustomer diff
        diff_paths
    """,
    "preisblatt.export.portfolio": "Priced price_file price_portfolio",
    "preisblatt.export.review": "Report report",
    "preisblatt.export.review.facsimile": "Facsimile facsimile",
    "preisblatt.export.schema": "store_schema tariff_schema",
    "preisblatt.export.tabular": "TABLES to_csv to_frames to_xlsx",
    "preisblatt.extract": "Block Cell Document Doubt Paragraph Table extract read_bytes",
    "preisblatt.extract.layout": "Box Boxed Line Page Span read_pages",
    "preisblatt.extract.operators": "ColumnRole OperatorFile TableRule load_operators recognise",
    "preisblatt.extract.pdf": "read_pdf",
    "preisblatt.extract.text": "read_text",
    "preisblatt.normalize": "ColumnAccount Normalised TableAccount normalize",
    "preisblatt.pricing": """
        STANDARD_VAT_RATE Bill BillLine Calculator Terms amount calculate holds_on last_day period
        precedence tier_amount tier_index unit_price yearly_price
    """,
    "preisblatt.store": """
        Checked Decided DecisionError IngestRecord IngestRun Location Progress StoreError accept
        check correct dumps ingest load read_location save source_locations tariff_paths withdraw
        write_atomically
    """,
    "preisblatt.store.batch": "IngestRecord IngestRun Progress ingest",
    "preisblatt.store.composing": "NOT_CURRENT STORE_NOTES Candidate Composition compose",
    "preisblatt.tariff": """
        CENT CONCESSION_CEILINGS CONCESSION_CLASSES CONCESSION_FREE_ABOVE EUROS_PER_PRICE_UNIT
        FORMAT_VERSION METER_SIZES ONE PRICE_UNITS QUANTITY_UNITS ZERO Acceptance Charge
        ConcessionFee ConcessionGroup Correction Customer Device Evidence Example Fee FeeKind
        Finding MeterType Operator Origin Outcome Period Place Point Printed Quantity Quote Reading
        Result Severity Sigmoid Source Status Tariff Tier UnreadTable Value Verdict cents
        charge_values last_digit plain slugify tier_path values
    """,
    "preisblatt.validate": "Share confirmed_shares judge misses replay revalidate",
    "preisblatt.vocabulary": "find first_of fold forget pattern remembered says source without",
}
MOVED = {
    "preisblatt.export.diff": "preisblatt.changes",
    "preisblatt.export.portfolio": "preisblatt.portfolio",
    "preisblatt.export.review": "preisblatt.review",
    "preisblatt.export.review.facsimile": "preisblatt.review.facsimile",
}


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_module_offers_all_its_names(name):
    module, names = import_module(name), RELEASED[name].split()
    assert [each for each in names if not hasattr(module, each)] == []
    assert set(names) <= set(getattr(module, "__all__", names))


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_a_moved_name_is_the_same_object_in_both_places(old, new):
    for name in RELEASED[old].split():
        assert getattr(import_module(old), name) is getattr(import_module(new), name)


@pytest.mark.parametrize("name", ["preisblatt.export", *MOVED, *MOVED.values()])
def test_either_place_can_be_the_first_import(name):
    subprocess.run([sys.executable, "-c", f"import {name}"], check=True)


def test_no_module_takes_the_name_of_a_function():
    """Importing a module `preisblatt.diff` would replace the function of that name."""
    modules = {module.name for module in pkgutil.iter_modules(preisblatt.__path__)}
    assert not modules & set(preisblatt.__all__)
