"""Small made-up sheets, built from sections, and ways to look at a store."""

import io
import zipfile
from pathlib import Path

from preisblatt.store import ingest, load, tariff_paths

OPERATOR = "Stadtwerke Probstadt GmbH"
SLOT = "stadtwerke-probstadt/2026-01-01.final.json"
METERING = """Messstellenbetrieb

Zählergröße\tMessstellenbetrieb in €/a
G 2,5 bis G 6\t12,00
G 10 bis G 25\t30,00
"""
RLM = """Kunden mit Leistungsmessung (Zonenpreise)

Zone\tvon kWh\tbis kWh\tArbeitspreis in ct/kWh
1\t0\t2.000.000\t0,450
2\t2.000.001\t5.000.000\t0,370
3\t5.000.001\t20.000.000\t0,310

Zone\tvon kW\tbis kW\tLeistungspreis in €/kW
1\t0\t800\t16,70
2\t801\t2.000\t13,70
3\t2.001\t9.000\t12,40

Jede durchlaufene Zone wird zu ihrem Preis berechnet; die Zonenentgelte werden addiert.
"""
RIGHT_EXAMPLE = """Beispielrechnung

Jahresmenge 20.000 kWh: 20.000 kWh × 1,800 ct/kWh + 30,00 € = 390,00 €
"""
STALE_EXAMPLE = """Beispielrechnung

Jahresmenge 20.000 kWh: 20.000 kWh × 1,750 ct/kWh + 30,00 € = 380,00 €
"""


def slp(first="2,000", second="1,800", third="1,700"):
    return f"""Kunden ohne Leistungsmessung

Stufe\tvon kWh\tbis kWh\tGrundpreis in €/a\tArbeitspreis in ct/kWh
1\t0\t10.000\t10,00\t{first}
2\t10.001\t50.000\t30,00\t{second}
3\t50.001\t1.500.000\t80,00\t{third}
"""


def revised():
    """Other prices than `slp()` has, which pass the checks too."""
    return slp("2,100", "1,900", "1,800")


def sheet(*sections, operator=OPERATOR, start="01.01.2026", status="Endgültige", issued=None):
    head = [
        operator,
        f"{status} Netzentgelte Gas" + (f", gültig ab {start}" if start else ""),
        issued and f"Stand: {issued}",
    ]
    return "\n\n".join([*filter(None, head), *(sections or [slp()])])


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def files_in(folder):
    """Every file below a folder with its bytes, hidden ones included."""
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def is_within(stored, loaded):
    """All that was stored is there, though more may be."""
    if isinstance(stored, dict):
        return all(is_within(value, loaded[key]) for key, value in stored.items())
    if isinstance(stored, list):
        return len(stored) == len(loaded) and all(map(is_within, stored, loaded))
    return stored == loaded


def codes(tariff):
    return [finding.code for finding in tariff.findings]


class Desk:
    """A folder of downloads, and a store beside it."""

    def __init__(self, folder: Path):
        self.downloads, self.store = folder / "downloads", folder / "tariffs"
        self.current, self.decisions = self.store / SLOT, self.store / "decisions.toml"
        self.downloads.mkdir(parents=True)

    def put(self, name, content):
        path = self.downloads / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def ingest(self, *paths, jobs=0, **options):
        return ingest(paths or self.downloads, self.store, jobs=jobs, **options)

    def take(self, **sheets):
        """Ingest these sheets too, and return the record of each file by its stem."""
        for name, text in sheets.items():
            self.put(f"{name}.txt", text)
        return {Path(record.source.name).stem: record for record in self.ingest().records}

    def names(self):
        return [path.relative_to(self.store).as_posix() for path in tariff_paths([self.store])]

    def tariff(self):
        return load(self.current)

    def edit(self, old, new):
        """Change the current tariff file by hand."""
        text = self.current.read_text(encoding="utf-8")
        assert old in text
        self.current.write_text(text.replace(old, new, 1), encoding="utf-8")
