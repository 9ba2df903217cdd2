"""Which documents the store takes for one operator's, and when it asks."""

from preisblatt.store import accept, correct, load
from preisblatt.store.keeping import readings
from preisblatt.store.reading import stamp
from tests.store.sheets import OPERATOR, SLOT, STALE_EXAMPLE, codes, revised, sheet, slp

CODE, OTHER_CODE = "9870012300005", "9870045600002"


def of(name, *lines, prices=None, **head):
    return sheet(prices or slp(), *lines, operator=name, **head)


def folders(desk):
    return sorted({name.partition("/")[0] for name in desk.names()})


def keep_list(desk, text):
    desk.store.mkdir(exist_ok=True)
    (desk.store / "operators.csv").write_text(text, "utf-8")


def test_two_names_in_lower_case_give_two_tariffs(desk):
    records = desk.take(a=of("auwerk Netz GmbH"), b=of("quellwerk Netz GmbH", prices=revised()))
    assert folders(desk) == ["auwerk-netz", "quellwerk-netz"]
    assert all(record.usable for record in records.values())


def test_a_later_sheet_supersedes_only_the_same_operators(desk):
    address = OPERATOR + ", Werkstraße 1, {} Probstadt"
    first = of(OPERATOR, address.format("12345"), issued="01.10.2025")
    assert desk.take(
        a=first, b=of(OPERATOR, address.format("12345"), prices=revised(), issued="01.12.2025")
    )["b"].usable
    desk.take(
        c=of(
            OPERATOR,
            address.format("98765"),
            prices=slp("2,200", "2,000", "1,900"),
            issued="15.12.2025",
        )
    )
    messages = " ".join(finding.message for finding in desk.tariff().open_findings)
    assert "may be two operators', as they give the postcodes 98765 and 12345" in messages


def test_a_finding_about_rivals_says_which_figures_differ(desk):
    desk.take(a=sheet(), b=sheet(revised()))
    (finding,) = desk.tariff().open_findings
    assert (
        "slp.energy.1.price 2.000 and 2.100" in finding.message
        or "slp.energy.1.price 2.100 and 2.000" in finding.message
    )


def test_two_codes_under_one_name_ask_in_any_year_and_a_correction_parts_them(desk):
    records = desk.take(
        a=of(OPERATOR, f"DVGW-Code: {CODE}"),
        b=of(OPERATOR, f"DVGW-Code: {OTHER_CODE}", start="01.01.2027"),
    )
    assert (records["a"].usable, codes(load(records["b"].tariff))) == (True, ["which_operator"])
    moved = correct(records["b"].tariff, "operator.slug", "probstadt-nord", reason="Another town.")
    assert (moved.tariff.usable, moved.tariff.operator.code) == (True, OTHER_CODE)
    assert folders(desk) == ["probstadt-nord", "stadtwerke-probstadt"]


def test_a_new_name_with_the_old_code_is_recognised(desk):
    code = f"Marktpartner-ID: {CODE}"
    record = desk.take(a=of(OPERATOR, code), b=of("Probnetz GmbH", code, start="01.01.2027"))["b"]
    assert (record.usable, folders(desk)) == (True, ["stadtwerke-probstadt"])
    assert "is filed with" in record.warnings[0]


def test_a_name_that_is_spelt_differently_next_year_asks(desk):
    record = desk.take(a=sheet(), b=of("Stadtwerk Probstadt GmbH", start="01.01.2027"))["b"]
    assert "may be 'Stadtwerke Probstadt GmbH'" in record.open_findings[0]
    keep_list(desk, f"name,aliases\n{OPERATOR},Stadtwerk Probstadt GmbH\n")
    record = desk.take()["b"]
    assert (record.usable, folders(desk)) == (True, ["stadtwerke-probstadt"])


def test_a_tariff_whose_name_is_read_better_moves_with_its_decisions(desk, monkeypatch):
    explain_data = readings.explain_data

    def cutting_short(*args, **options):
        explanation = explain_data(*args, **options)
        explanation.tariff.operator.slug = "stadtwerke"
        return explanation

    with monkeypatch.context() as patch:
        patch.setattr(readings, "explain_data", cutting_short)
        accept(desk.take(a=sheet(slp(), STALE_EXAMPLE))["a"].tariff, reason="The table holds.")
    monkeypatch.setattr(stamp, "__version__", "99")
    record = desk.take()["a"]
    assert (desk.names(), record.usable) == ([SLOT], True)
    assert f"it has moved from stadtwerke/2026-01-01.final.json to {SLOT}" in record.warnings[0]
    assert not (desk.store / "stadtwerke").exists()


def test_the_list_settles_name_folder_and_code(desk):
    keep_list(desk, f"name;code;aliases\nNetze Probland GmbH;{CODE};PLN|{OPERATOR}\n")
    records = desk.take(
        alias=sheet(),
        logo=of("PLN", start="01.01.2027"),
        code=of("Netz GmbH", f"DVGW-Code {CODE}", start="01.01.2028"),
    )
    assert folders(desk) == ["netze-probland"]
    for record in records.values():
        operator = load(record.tariff).operator
        assert (operator.name, operator.code, record.usable) == ("Netze Probland GmbH", CODE, True)


def test_a_listed_upstream_operator_does_not_take_a_sheet_over(desk):
    keep_list(desk, f"name;code\nFernland Netz GmbH;{CODE}\n")
    desk.take(a=of(OPERATOR, f"Vorgelagerter Netzbetreiber: Fernland Netz GmbH (Code {CODE})"))
    assert (desk.names(), desk.tariff().operator.code) == ([SLOT], None)


def test_a_code_that_the_list_contradicts_asks(desk):
    keep_list(desk, f"name;code\n{OPERATOR};{CODE}\n")
    record = desk.take(a=of(OPERATOR, f"DVGW-Code {OTHER_CODE}"))["a"]
    assert f"operators.csv has {CODE}" in record.open_findings[0]


def test_the_stores_operator_files_need_no_flag_and_are_no_input(desk):
    (desk.store / "operators").mkdir(parents=True)
    (desk.store / "operators/own.toml").write_text('name = "Eigen GmbH"\nrecognise = ["Probstadt"]')
    keep_list(desk, "name\nGaswerk Nebenan GmbH\n")
    desk.put("a.txt", sheet())
    assert len(desk.ingest(desk.store.parent).records) == 1
    assert folders(desk) == ["eigen"]
