"""Users' own operator files."""

import re
import tomllib

import pytest

import preisblatt
from preisblatt.extract.operators import OperatorFile, load_operators
from tests.support.texts import SLP, sheet, text_of, tiers

FILE = 'name = "Gaswerk Pröbstfeld"\nrecognise = ["Stadtwerke Probstfeld"]\n'
# No word or unit tells what its columns are, and one border proves too little.
ODD = """
## Tafel

Stufe|von kWh|bis kWh|Pauschale|Satz
1|0|2.000|12,00|3,000
2|2.001|1.500.000|24,00|2,400
"""
ODD_TIERS = "2000 12 0 3; 1500000 24 0 2.4"
RULE = '[[tables]]\nmatch = "Tafel"\ncolumns = { Pauschale = "base", Satz = "price" }\n'


def folder_with(tmp_path, text, encoding="utf-8"):
    (tmp_path / "mine.toml").write_bytes(text.encode(encoding))
    return tmp_path


@pytest.mark.parametrize(
    "advice",
    [
        RULE,
        RULE + 'customer = "SLP"',
        '[wordings]\nPauschale = "Grundpreis"\nSatz = "Arbeitspreis"\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_an_operator_file_makes_a_sheet_readable(advice, encoding, tmp_path):
    assert sheet(ODD).verdict == "review"
    tariff = sheet(
        ODD, operators=folder_with(tmp_path, (FILE + advice).replace("\n", "\r\n"), encoding)
    )
    assert (tiers(tariff, "slp.energy"), tariff.verdict) == (ODD_TIERS, "consistent")
    assert tariff.source.parser == tariff.operator.slug == "gaswerk-proebstfeld"


def test_a_table_can_be_ignored_and_a_top_tier_continued(tmp_path):
    advice = 'top_tier_continues = ["slp"]\n[[tables]]\nmatch = "Tafel"\nholds = "ignore"\n'
    tariff = sheet(SLP, ODD, operators=folder_with(tmp_path, FILE + advice))
    assert tariff.verdict == "consistent"
    assert preisblatt.calculate(tariff, kwh=2_000_000).network == 38_154


def test_a_sheet_that_only_mentions_an_operator_is_not_its_sheet():
    tariff = sheet(
        SLP, "Die Stadtwerke Probstfeld GmbH bezieht ihr Gas über die GEW Wilhelmshaven GmbH."
    )
    assert (tariff.source.parser, tariff.operator.slug) == ("general", "stadtwerke-probstfeld")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('name = "X"', "key recognise: field required"),
        (FILE + "colour = 1", "key colour: is no known key"),
        (FILE + 'slug = "../x"', "key slug"),
        (
            FILE + RULE.replace('"base"', '"bas"'),
            "key tables.1.columns.Pauschale: input should be 'lower'",
        ),
        (
            FILE + '[wordings]\n"3,000" = "3,100"',
            "key wordings.3,000: an operator file holds no prices",
        ),
        ("name = „X“", "line 1.*straight quotes"),
    ],
)
def test_a_mistake_is_reported_with_its_file_and_key(text, message, tmp_path):
    with pytest.raises(preisblatt.OperatorFileError, match=f"mine.toml: .*{message}"):
        load_operators(folder_with(tmp_path, text))


def test_the_shipped_files_hold_no_figures():
    assert len(load_operators()) == 5
    assert not any(re.search(r"\d", operator.model_dump_json()) for operator in load_operators())


def test_explain_says_how_each_column_was_understood(cli, tmp_path):
    (tmp_path / "sheet.txt").write_text(text_of(SLP), "utf-8")
    run = cli("explain", tmp_path / "sheet.txt")
    assert "column 'Grundpreis €/a': base (its unit says so)" in run.out
    assert "SLP energy is steps: as steps, the charge does not jump" in run.out


def test_a_draft_is_a_valid_file_with_a_rule_for_the_unread_table(cli, tmp_path):
    (tmp_path / "sheet.txt").write_text(text_of(ODD), "utf-8")
    draft = OperatorFile.model_validate(
        tomllib.loads(cli("explain", tmp_path / "sheet.txt", "--draft").out)
    )
    assert (draft.recognise, [rule.match for rule in draft.tables]) == (
        ["Stadtwerke Probstfeld"],
        ["Tafel"],
    )


def test_tables_prints_a_row_a_line_and_no_control_characters(cli, tmp_path):
    (tmp_path / "list.txt").write_text(
        "Brot, frisch gebacken\x1b[31m und noch ganz warm\t2,50 €\nMilch\t1,10 €\n", "utf-8"
    )
    assert cli("tables", tmp_path / "list.txt").out.splitlines() == [
        "Brot, frisch gebacken [31m und noch ganz warm\t2,50 €",
        "Milch\t1,10 €",
    ]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (FILE + RULE, ""),
        (FILE + RULE.replace("Tafel", "Tfael"), "rule for 'Tfael' matches no table"),
        (FILE.replace("Stadtwerke", "Satdtwerke") + RULE, "recognises this sheet"),
    ],
)
def test_explain_names_what_a_misspelt_file_leaves_unused(cli, tmp_path, text, warning):
    (tmp_path / "sheet.txt").write_text(text_of(ODD), "utf-8")
    run = cli("explain", tmp_path / "sheet.txt", "--operators", folder_with(tmp_path, text))
    assert warning in run.err and bool(run.err) == bool(warning)


def test_without_a_charge_the_draft_has_a_rule_for_each_table(tmp_path):
    text = text_of("## Tafel\n\nZähler|Messstellenbetrieb €/a\nG4|12,00\nG10|30,00")
    (tmp_path / "sheet.txt").write_text(text, "utf-8")
    assert 'match = "Tafel"' in preisblatt.explain(tmp_path / "sheet.txt").draft_operator_file()
