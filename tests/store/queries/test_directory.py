import json
from datetime import date

import pytest

from preisblatt import CalculationError, OperatorFileError, compare, select, to_frames
from preisblatt.export.bo4e import to_bo4e
from preisblatt.store.queries.holdings import Holdings
from tests.support.prices import coded, made_tariff, stored

SOUTH, NORTH, WEST = "9870012300001", "9870045600007", "9870078900003"
LIST = f"name;code;aliases\nNetz Süd GmbH;{SOUTH};NS|Gaswerk Alt\nNetz West;{WEST};NW\n"


@pytest.fixture
def store(tmp_path):
    stored(tmp_path, made_tariff(), coded(made_tariff("Netz Nord AG"), NORTH))
    (tmp_path / "operators.csv").write_text(LIST, "utf-8")
    return tmp_path


@pytest.mark.parametrize(
    "given", ["netz-sued", "NETZ SÜD", "ns", "Gaswerk Alt GmbH", SOUTH, int(SOUTH), float(SOUTH)]
)
def test_slug_name_alias_and_code_name_an_operator(store, given):
    assert [tariff.operator.slug for tariff in select(store, operators=given)] == ["netz-sued"]
    (offer,) = compare(store, on=date(2026, 6, 1), kwh=1, operators=[given]).offers
    assert offer.operator == "Netz Süd GmbH"


def test_a_sheets_code_needs_no_list():
    assert Holdings(coded(made_tariff(), SOUTH)).operator("98 70012 30000 1") == "netz-sued"


@pytest.mark.parametrize("path", ["", "netz-sued", "netz-sued/2026-01-01.final.json"])
def test_the_list_holds_for_any_part_of_its_store(cli, store, path):
    run = cli("calc", store / path, "--operator", "NS", "--kwh", 24_000, "--date", "2026-06-01")
    assert (run.status, "528.00" in run.out) == (0, True)
    run = cli("export", store / path, "--operator", SOUTH, "--format", "jsonl")
    assert json.loads(run.out)["operator"]["slug"] == "netz-sued"


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("Netz Nort", "operator 'Netz Nort'; similar: netz-nord"),
        ("Gaswerk", "operator 'Gaswerk'; similar: netz-sued$"),
        ("Gaswerk Musterhausen", "operator 'Gaswerk Musterhausen'$"),
        ("9870012300010", rf"has the code 9870012300010; similar: {SOUTH} \(netz-sued\)"),
        (SOUTH[:-1], f"12 digits, not 13; similar: {SOUTH}"),
        ("9,87001E+12", "a spreadsheet has shortened"),
        ("NW", "Netz West is in operators.csv, but has no tariff"),
    ],
)
def test_a_near_miss_is_an_error(store, given, message):
    with pytest.raises(CalculationError, match=message):
        Holdings(store).operator(given)


def test_a_code_of_two_operators_picks_neither():
    holdings = Holdings([coded(made_tariff(name), SOUTH) for name in ("A", "B")])
    with pytest.raises(CalculationError, match="names several operators: a, b"):
        holdings.operator(SOUTH)


@pytest.mark.parametrize(("name", "code"), [("Gaswerk Alt", None), ("Früher GmbH", SOUTH)])
def test_the_list_joins_an_operators_folders(store, name, code):
    earlier = coded(made_tariff(name, start="2025-01-01"), code)
    stored(store, earlier)
    for given in ("Netz Süd", name, earlier.operator.slug):
        assert select(store, operators=given, on=date(2025, 6, 1)).tariffs == [earlier]


def test_an_alias_joins_no_folder_that_has_another_code(store):
    stored(store, coded(made_tariff("Gaswerk Alt", start="2025-01-01"), "9870099900009"))
    assert len(select(store, operators=SOUTH).tariffs) == 1
    with pytest.raises(CalculationError, match="names several operators"):
        select(store, operators="Gaswerk Alt")


def test_a_listed_code_that_the_tariffs_contradict_is_not_followed(store):
    stored(store, coded(made_tariff(), "9870099900009"))
    with pytest.raises(CalculationError, match="but its tariffs have 9870099900009"):
        select(store, operators=SOUTH)


def test_a_broken_list_is_named_but_does_not_stop_a_single_file(cli, store):
    (store / "operators.csv").write_text("name;code\nA;1")
    with pytest.raises(OperatorFileError, match=r"operators\.csv: line 2"):
        select(store)
    assert cli("calc", store / "netz-sued/2026-01-01.final.json", "--kwh", 1).status == 0


def test_an_export_never_overwrites_the_list(cli, store):
    run = cli("export", store, "--table", "fees", "-o", store / "operators.csv")
    assert (run.status, "it is an input" in run.err) == (1, True)
    assert (store / "operators.csv").read_text("utf-8") == LIST


def test_the_code_is_in_every_table_and_in_bo4e():
    tariff = coded(made_tariff(), SOUTH)
    for frame in to_frames([tariff]).values():
        assert frame.columns[-1] == "operator_code"
        assert list(frame["operator_code"]) == [SOUTH] * len(frame)
    publishers = [sheet.herausgeber for sheet in to_bo4e([tariff])]
    assert {(p.rollencodenummer, p.rollencodetyp.value) for p in publishers} == {(SOUTH, "DVGW")}
    assert to_bo4e([made_tariff()])[0].herausgeber.rollencodenummer is None
