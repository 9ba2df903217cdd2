"""Small text sheets, put together from parts. In them, `|` stands for a tab."""

from decimal import Decimal

from preisblatt.extract import extract
from preisblatt.extract.operators import load_operators
from preisblatt.pipeline import read_data

HEAD = """
Stadtwerke Probstfeld GmbH

Preisblatt Netzentgelte Gas, gültig ab 01.01.2026
"""
SLP = """
## Kunden ohne Leistungsmessung

Stufe|von kWh|bis kWh|Grundpreis €/a|Arbeitspreis ct/kWh
1|0|2.000|12,00|3,000
2|2.001|10.000|24,00|2,400
3|10.001|50.000|54,00|2,100
4|50.001|1.500.000|154,00|1,900
"""
SLP_TIERS = "2000 12 0 3; 10000 24 0 2.4; 50000 54 0 2.1; 1500000 154 0 1.9"
RLM = """
## Kunden mit Leistungsmessung

Zone|von kWh|bis kWh|Sockelbetrag €/a|Arbeitspreis ct/kWh
1|0|2.000.000|0,00|0,500
2|2.000.001|6.000.000|10.000,00|0,400
3|6.000.001||26.000,00|0,300

Zone|von kW|bis kW|Sockelbetrag €/a|Leistungspreis €/kW
1|0|800|0,00|20,00
2|801|2.000|16.000,00|17,00
3|2.001||36.400,00|14,00
"""
ENERGY_ZONES = "2000000 0 0 0.5; 6000000 10000 2000000 0.4; None 26000 6000000 0.3"
CAPACITY_ZONES = "800 0 0 20; 2000 16000 800 17; None 36400 2000 14"
METERING = """
## Messstellenbetrieb und Messung

Zähler|Messstellenbetrieb €/a
G2,5 - G6|13,00
G10 - G25|35,00
G40 - G400|210,00
Mengenumwerter|480,00

Messung|€/a
SLP, jährlich|4,00
SLP, monatlich|48,00
RLM, täglich|250,00
RLM, stündlich|900,00
"""
CONCESSION = """
## Konzessionsabgabe

Kochen und Warmwasser|0,51 ct/kWh
Sonstige Tarifkunden|0,22 ct/kWh
Sondervertragskunden|0,03 ct/kWh
"""


def text_of(*parts, head=HEAD):
    return "\n".join([head, *parts]).replace("|", "\t")


def read_text(text, operators=None):
    return read_data(text.encode(), "sheet.txt", load_operators(operators))


def sheet(*parts, head=HEAD, operators=None):
    """The tariff of a sheet made of these parts."""
    return read_text(text_of(*parts, head=head), operators)


def tables_in(text):
    return [table.texts() for table in extract(text.encode(), "sheet").tables]


def short(value):
    return "None" if value is None else format(Decimal(value).normalize(), "f")


def tiers(tariff, key):
    """A charge's tiers as `up_to base covered price; ...`."""
    (charge,) = (charge for charge in tariff.charges if charge.key == key)
    rows = ((t.up_to, t.base, t.covered, t.price) for t in charge.tiers)
    return "; ".join(" ".join(map(short, row)) for row in rows)


def codes(tariff):
    """The codes of the findings that weigh on the verdict."""
    return {finding.code for finding in tariff.findings if finding.severity != "note"}


def figures(tariff):
    """All that a bill can depend on, without labels and places."""
    unprinted = {"origins", "label", "place", "name", "municipality"}
    return {
        "who": (tariff.operator.slug, tariff.valid_from, tariff.status, tariff.verdict),
        "charges": [
            (c.key.casefold(), c.model, c.top_continues, tiers(tariff, c.key))
            for c in tariff.charges
        ],
        "fees": [fee.model_dump(exclude=unprinted) for fee in tariff.fees],
        "rates": [rate.model_dump(exclude=unprinted) for rate in tariff.concession_fees],
        "results": [r.printed for example in tariff.examples for r in example.results],
    }
