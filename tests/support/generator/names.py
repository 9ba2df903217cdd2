"""Made-up names of towns and operators."""

STEMS = (
    *("Almer", "Brenk", "Dorvel", "Elsker", "Fenn", "Gralm", "Hülver", "Isper", "Jolden", "Kelm"),
    *("Lörk", "Molter", "Nessel", "Olver", "Prell", "Quell", "Rask", "Sülm", "Trebb", "Ulper"),
    *("Velm", "Wölk", "Zirn", "Arm", "Birl", "Drossel", "Erp", "Flach", "Görl", "Hasp"),
)
ENDINGS = (
    *("au", "bach", "berg", "brück", "burg", "dorf", "feld", "furt", "hagen", "hain", "hausen"),
    *("heim", "hofen", "ingen", "itz", "kirchen", "leben", "münde", "rode", "see", "stedt"),
    *("tal", "walde", "weiler", "werder", "wiesen", "winkel", "horst", "brunn"),
)
FIRMS = (
    "Stadtwerke {} GmbH",
    "Stadtwerke {} Netz GmbH",
    "Gasversorgung {} GmbH",
    "Netzgesellschaft {} mbH",
    "Energienetze {} GmbH & Co. KG",
    "{} Netz GmbH",
    "Gemeindewerke {} AöR",
    "Versorgungsbetriebe {} AG",
    "Gas- und Wasserwerk {} GmbH",
)


def town(number):
    """No two numbers give the same town."""
    higher, rest = divmod(number, len(STEMS) * len(ENDINGS))
    name = STEMS[rest % len(STEMS)] + ENDINGS[rest % len(ENDINGS)]
    return f"{name}-{town(higher - 1)}" if higher else name


def some_towns(rng, count):
    return [town(number) for number in rng.sample(range(len(STEMS) * len(ENDINGS)), count)]


def operator(rng, seed):
    return rng.choice(FIRMS).format(town(seed))
