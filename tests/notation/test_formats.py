import pytest

from preisblatt.notation.formats import Shown


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (1067, "00000", "01067"),
        (1067, '"D-"00000', "D-01067"),
        (1067, r"000\-000", "001-067"),
        (0.07, "0%", "7%"),
        (0.075, "0%", "7,5%"),
        (7, '0" %"', "7 %"),
        (-1234.5, "#,##0.00 [$€-407];[Red]-#,##0.00", "-1234,50 €"),
        (24, 'General" MWh"', "24 MWh"),
        (24_000, r"_-* #,##0\ _€_-", "24000"),
        (24_000, '#,##0, "MWh"', "24000"),
        (24_000, "0.00E+00", "24000"),
    ],
)
def test_a_number_reads_as_it_was_shown_and_loses_no_digit(value, number_format, text):
    assert Shown(value, number_format).text(",") == text
