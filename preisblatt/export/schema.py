"""The JSON Schemas of the tariff file, of the JSON export and of entered parts."""

from typing import Any

from preisblatt.tariff import Parts, Tariff

DIALECT = "https://json-schema.org/draft/2020-12/schema"

_QUANTITY = "kWh/year for energy, kW for capacity"
_PRICE = "ct/kWh for energy, €/kW/year for capacity"
_PRINTED = {"value": "as printed", "factor": "none"}
# The unit of every number, by model and field. Each goes into the schema as `x-unit`.
UNITS = {
    "Tariff": {"format_version": "none", "vat_rate": "%"},
    "Tier": {
        "lower": _QUANTITY,
        "up_to": _QUANTITY,
        "base": "€/year",
        "covered": _QUANTITY,
        "price": _PRICE,
    },
    "Sigmoid": {
        "local": _PRICE,
        "transport": _PRICE,
        "turning_point": _QUANTITY,
        "exponent": "none",
        "decimals": "none",
    },
    "Fee": {"price": "€ for each `period`", "meter_from": "G size", "meter_to": "G size"},
    "ConcessionFee": {
        "price": "ct/kWh",
        "inhabitants_above": "inhabitants",
        "inhabitants_up_to": "inhabitants",
    },
    "Point": {"kwh": "kWh/year", "kw": "kW"},
    "Quote": {"printed": _PRICE},
    "Result": {"printed": "€", "computed": "€"},
    "Printed": _PRINTED,
    "Origin": _PRINTED,
    "Place": {"page": "none", "box": "pt", "line": "none", "source": "none"},
}
_PARTS_OF = {
    "TierPart": "Tier",
    "SigmoidTerms": "Sigmoid",
    "FeePart": "Fee",
    "ConcessionTerms": "ConcessionFee",
}
UNITS |= {part: UNITS[whole] for part, whole in _PARTS_OF.items()}


def parts_schema() -> dict[str, Any]:
    """The schema of what `preisblatt enter` takes."""
    return _with_units(Parts.model_json_schema(mode="serialization"))


def _with_units(schema: dict[str, Any]) -> dict[str, Any]:
    for name, model in {schema["title"]: schema, **schema["$defs"]}.items():
        for field, unit in UNITS.get(name, {}).items():
            model["properties"][field]["x-unit"] = unit
    return {"$schema": DIALECT, **schema}


def tariff_schema() -> dict[str, Any]:
    """The schema of a tariff file, and of each line of the JSON Lines export."""
    schema = _with_units(Tariff.model_json_schema(mode="serialization"))
    # The model has a default for it, but `load` refuses a file without one.
    return {**schema, "required": ["format_version"]}


def store_schema() -> dict[str, Any]:
    """The schema of the JSON export of several tariffs. It refers to no other file."""
    tariff = tariff_schema()
    del tariff["$schema"]
    definitions = tariff.pop("$defs")
    return {
        "$schema": DIALECT,
        "title": "Tariffs",
        "description": "Tariffs in order of operator and first day.",
        "type": "array",
        "items": {"$ref": "#/$defs/Tariff"},
        "$defs": {**definitions, "Tariff": tariff},
    }
