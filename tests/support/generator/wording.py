"""The words of one sheet. An operator keeps to its own terms throughout."""

from types import SimpleNamespace

CHOICES = {
    "tier": ("Stufe", "Zone", "Bereich", "Gruppe", "Tarifstufe", "Tarifzone", "Preisstufe"),
    "bounds": (("von", "bis"), ("von", "bis"), ("Untergrenze", "Obergrenze")),
    "energy": (
        *("Jahresarbeit", "Jahresmenge", "Jahresverbrauch", "Jahresabnahme", "Menge"),
        *("Transportmenge", "Absatzmenge"),
    ),
    "capacity": ("Leistung", "Jahreshöchstleistung", "maximale Leistung", "Vorhalteleistung"),
    "slp_base": ("Grundpreis", "Grundpreis", "Grundpreis", "fixe Entgeltkomponente"),
    "step_base": ("Sockelbetrag", "Grundpreis", "fixe Entgeltkomponente"),
    "zone_base": (
        "Sockelbetrag",
        "Sockelbetrag",
        "Grundpreis",
        "kum. Zonenpreis",
        "Vorzonenentgelt",
    ),
    "covered": ("durch Sockelbetrag abgegoltene {}", "abgegoltene {}"),
    "energy_price": ("Arbeitspreis", "Arbeitspreis", "spezifisches Entgelt"),
    "capacity_price": ("Leistungspreis", "Jahresleistungspreis"),
    "energy_unit": ("ct/kWh", "ct/kWh", "Ct/kWh", "Cent/kWh", "Ct pro kWh"),
    "capacity_unit": ("€/kW", "€/kW/a", "€/ kW*a", "€/kW p.a.", "€/kW und Jahr", "EUR/kW"),
    "yearly": ("€/a", "€/Jahr", "Euro/Jahr", "EUR/Jahr"),
    "unit_frame": ("{}", "in {}", "[{}]", "({})"),
    "classes": (
        ("Kunden ohne Leistungsmessung", "Kunden mit Leistungsmessung"),
        ("nicht leistungsgemessene Ausspeisepunkte", "leistungsgemessene Ausspeisepunkte"),
        ("Standardlastprofilkunden (SLP)", "Lastgangkunden (RLM)"),
        ("Entnahmestellen ohne Lastgangmessung", "Entnahmestellen mit Lastgangmessung"),
        (
            "Letztverbraucher ohne registrierende Leistungsmessung",
            "Letztverbraucher mit registrierender Leistungsmessung",
        ),
        ("SLP-Kunden", "RLM-Kunden"),
        ("Kleinkunden", "Großkunden"),
    ),
    "class_heading": (
        "Netzentgelte für {}",
        "Entgelte für {}",
        "Preise für {}",
        "Netznutzung für {}",
    ),
    "area": ("Netzgebiet", "Netzbereich", "Teilnetz"),
    "operation": (
        "Messstellenbetrieb",
        "Messstellenbetrieb",
        "Messstellenbetrieb",
        "Meßstellenbetrieb",
    ),
    "reading": ("Messung", "Messdienstleistung", "Messvorgang", "Ablesung"),
    "sizes": ("G {} - G {}", "G{} bis G{}", "G {} bis G {}", "G{} – G{}"),
    "example": (
        *("Beispielrechnung", "Berechnungsbeispiel", "Anwendungsbeispiel", "Preisbeispiel"),
        "Beispiel",
    ),
    "total": ("Netzentgelt", "Summe", "Gesamtentgelt", "Netzentgelt gesamt", "Jahresentgelt"),
    "times": ("×", "x", "*", "·"),
    "euro": ("€", "€", "EUR", "Euro"),
}


class Wording(SimpleNamespace):
    def customers(self, customer):
        return self.classes[customer == "rlm"]

    def quantity(self, charge):
        return getattr(self, charge.quantity)

    def price(self, charge):
        return getattr(self, f"{charge.quantity}_price")

    def price_unit(self, charge):
        return getattr(self, f"{charge.quantity}_unit")

    def base(self, charge):
        if charge.model == "zones":
            return self.zone_base
        return self.slp_base if charge.customer == "slp" else self.step_base


UNITS = {"energy": "kWh", "capacity": "kW"}
NOUNS = {"energy": "Arbeit", "capacity": "Leistung"}
CHARGE_NAMES = {"energy": "Arbeitsentgelt", "capacity": "Leistungsentgelt"}


def random_wording(rng):
    return Wording(**{role: rng.choice(words) for role, words in CHOICES.items()})
