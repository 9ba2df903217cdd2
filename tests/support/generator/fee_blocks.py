"""The parts of a sheet that price metering, services and the concession fee."""

from tests.support.generator.answer import VAT_FACTOR
from tests.support.generator.blocks import Heading, Text
from tests.support.generator.columns import HEADERS, Column, table_of, transposed_table_of
from tests.support.generator.notation import de

METER_TYPES = {
    "bellows": "Balgengaszähler",
    "rotary": "Drehkolbenzähler",
    "turbine": "Turbinenradzähler",
}
FREQUENCIES = {
    "yearly": "jährlich",
    "half_yearly": "halbjährlich",
    "quarterly": "vierteljährlich",
    "monthly": "monatlich",
    "daily": "täglich",
    "hourly": "stündlich",
}
DEVICES = {
    "volume_converter": ("Mengenumwerter", "Zustandsmengenumwerter"),
    "data_logger": ("Datenlogger", "Datenspeicher"),
    "modem": ("Modem", "GSM-Modem"),
}
GROUPS = {
    "cooking": ("Kochen und Warmwasser", "Tarifkunden, ausschließlich Kochen und Warmwasser"),
    "tariff": ("Sonstige Tariflieferungen", "Sonstige Tarifkunden"),
    "special": ("Sondervertragskunden", "Sondervertragskunden"),
}


def _labels(name, cells):
    return Column(name, "", "", list(cells))


def _prices(name, unit, prices, gross):
    factors = {"netto": 1, "brutto": VAT_FACTOR} if gross else {"": 1}
    return [Column(name, k, unit, [de(p * f, 2) for p in prices]) for k, f in factors.items()]


def metering_blocks(rng, fees, words):
    header, gross = rng.choice(HEADERS), rng.random() < 0.25
    devices = {rng.choice(DEVICES[device]): price for device, price in fees.devices.items()}
    if rng.random() < 0.35:
        blocks = [table_of(_meters_and_devices(fees, devices, words, gross), header, words)]
    else:
        columns = _meters(fees, words, gross)
        across = len(columns) == 2 and rng.random() < 0.3
        blocks = [
            transposed_table_of(columns, words) if across else table_of(columns, header, words)
        ]
        if devices:
            prices = _prices("Entgelt", words.yearly, devices.values(), gross)
            blocks.append(Heading("Zusatzgeräte", 4))
            blocks.append(table_of([_labels("Gerät", devices), *prices], header, words))
    return blocks + _readings(rng, fees, words, header, gross)


def _size_range(meter, words):
    return words.sizes.format(meter.sizes[0], meter.sizes[-1])


def _meters(fees, words, gross):
    columns = [_labels("Zählergröße", (_size_range(meter, words) for meter in fees.meters))]
    if fees.meters[0].type:
        columns.insert(0, _labels("Zählerart", (METER_TYPES[meter.type] for meter in fees.meters)))
    return columns + _prices(words.operation, words.yearly, [m.price for m in fees.meters], gross)


def _meters_and_devices(fees, devices, words, gross):
    rows = {
        f"{METER_TYPES.get(m.type, 'Zähler')} {_size_range(m, words)}": m.price for m in fees.meters
    }
    rows |= devices
    prices = _prices(words.operation, words.yearly, rows.values(), gross)
    return [_labels("Messeinrichtung", rows), *prices]


def _readings(rng, fees, words, header, gross):
    if rng.random() < 0.5:
        columns = [
            _labels("Kundengruppe", (words.customers(customer) for customer, _ in fees.readings)),
            _labels("Turnus", (FREQUENCIES[frequency] for _, frequency in fees.readings)),
            *_prices(words.reading, words.yearly, fees.readings.values(), gross),
        ]
        return [Heading(words.reading, 4), table_of(columns, header, words)]
    blocks = []
    for customer in dict.fromkeys(customer for customer, _ in fees.readings):
        noun = "Ablesung" if customer == "slp" else "Datenbereitstellung"
        rows = {
            f"{FREQUENCIES[f]}e {noun}": p for (c, f), p in fees.readings.items() if c == customer
        }
        columns = [
            _labels("Häufigkeit", rows),
            *_prices("Entgelt", words.yearly, rows.values(), gross),
        ]
        blocks.append(Heading(f"{words.reading} für {words.customers(customer)}", 4))
        blocks.append(table_of(columns, header, words))
    return blocks


def service_blocks(rng, fees, words):
    prices = _prices("Preis", "€ je Vorgang", fees.services.values(), rng.random() < 0.4)
    return [table_of([_labels("Dienstleistung", fees.services), *prices], "one_row", words)]


def concession_blocks(rng, municipalities, words):
    variant, unit = rng.randrange(2), words.energy_unit
    groups = {group: names[variant] for group, names in GROUPS.items()}
    if len(municipalities) == 1:
        rates = municipalities[0].rates
        if rng.random() < 0.3:
            return [Text(f"{name}: {de(rates[g], 2)} {unit}") for g, name in groups.items()]
        prices = _prices("Konzessionsabgabe", unit, [rates[g] for g in groups], gross=False)
        return [
            table_of(
                [_labels("Kundengruppe", groups.values()), *prices], rng.choice(HEADERS), words
            )
        ]
    places = [m.name or f"bis {de(m.inhabitants_up_to)} Einwohner" for m in municipalities]
    if rng.random() < 0.5:
        columns = [_labels("Gemeinde", places)]
        for group, name in groups.items():
            columns += _prices(name, unit, [m.rates[group] for m in municipalities], gross=False)
    else:
        columns = [_labels("Kundengruppe", groups.values())]
        for place, municipality in zip(places, municipalities, strict=True):
            columns += _prices(place, unit, [municipality.rates[g] for g in groups], gross=False)
    return [table_of(columns, rng.choice(HEADERS), words)]
