"""Prices a point from BO4E JSON alone, as a receiving system would. It imports nothing of ours."""

from decimal import ROUND_HALF_UP, Decimal

EUROS = {"EUR": Decimal(1), "CT": Decimal("0.01")}
TIMES_A_YEAR = {None: 1, "JAHR": 1, "MONAT": 12, "TAG": 365}


def extra(sheet, name):
    return {pair["name"]: pair["wert"] for pair in sheet["zusatzAttribute"]}.get(
        f"preisblatt.{name}"
    )


def of_type(objects, kind, **wanted):
    """The objects of a class that have the wanted values, or leave them open."""
    return [
        sheet
        for sheet in objects
        if sheet["_typ"] == f"PREISBLATT{kind}"
        and all(sheet.get(key, value) == value for key, value in wanted.items())
    ]


def network(objects, kwh, kw=None, area=None):
    sheets = of_type(objects, "NETZNUTZUNG", bilanzierungsmethode="SLP" if kw is None else "RLM")
    (sheet,) = [sheet for sheet in sheets if extra(sheet, "area") == area]
    return _total(sheet, {"WIRKARBEIT_TH": kwh, "LEISTUNG_TH": kw})


def metering(objects, method, size, reading, devices=()):
    def only(kind, test):
        (sheet,) = filter(test, of_type(objects, kind, bilanzierungsmethode=method))
        return _total(sheet, {})

    return (
        only("MESSUNG", lambda sheet: sheet["zaehler"].get("zaehlergroesse") == size)
        + only("DIENSTLEISTUNG", lambda sheet: sheet.get("basisdienstleistung") == reading)
        + sum(only("HARDWARE", lambda s, d=d: s["basisgeraet"]["geraetetyp"] == d) for d in devices)
    )


def concession(objects, group, kwh):
    (sheet,) = of_type(objects, "KONZESSIONSABGABE", kundengruppeKA=group)
    return _total(sheet, {"WIRKARBEIT_TH": kwh})


def _total(sheet, quantities):
    """Positions on one quantity make one line, and each line is rounded to the cent."""
    lines = {}
    for position in sheet["preispositionen"]:
        zoning = position.get("zonungsgroesse")
        factor = EUROS[position["preiseinheit"]] * TIMES_A_YEAR[position.get("zeitbasis")]
        lines[zoning] = lines.get(zoning, 0) + _cost(position, quantities.get(zoning, 1)) * factor
    return sum(line.quantize(Decimal("0.01"), ROUND_HALF_UP) for line in lines.values())


def _cost(position, x):
    tiers, method = position["preisstaffeln"], position.get("berechnungsmethode", "STUFEN")
    tops = [Decimal(tier.get("staffelgrenzeBis", "Infinity")) for tier in tiers]
    reached = next(tier for tier, top in zip(tiers, tops, strict=True) if x <= top)
    if method == "ZONEN":
        slices = zip(tiers, [0, *tops], tops, strict=False)
        return sum(Decimal(t["preis"]) * (min(x, top) - min(x, low)) for t, low, top in slices)
    if method == "SIGMOID":
        a, b, c, d = (Decimal(reached["sigmoidparameter"][name]) for name in "ABCD")
        return x * (a / (1 + (x / b) ** c) + d)
    assert method == "STUFEN"
    return Decimal(reached["preis"]) * (x if position.get("bezugsgroesse") in ("KWH", "KW") else 1)
