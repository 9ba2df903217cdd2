import json

import pytest
from jsonschema import Draft202012Validator

from preisblatt import Tariff
from preisblatt.export.json_text import to_json, to_json_lines
from preisblatt.export.schema import store_schema, tariff_schema
from tests.support.prices import accepted, doubtful, made_tariff, sample_tariffs


def validator(schema):
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema, format_checker=Draft202012Validator.FORMAT_CHECKER)


def fields():
    schema = tariff_schema()
    for model, definition in {"Tariff": schema, **schema["$defs"]}.items():
        for name, field in definition["properties"].items():
            yield f"{model}.{name}", field


def is_number(field):
    inner = [*field.get("anyOf", []), *field.get("prefixItems", [])]
    is_decimal = field.get("pattern", "").startswith("^-?")
    return is_decimal or field.get("type") in ("integer", "number") or any(map(is_number, inner))


def test_every_field_has_a_description():
    assert [name for name, field in fields() if not field.get("description")] == []


def test_every_number_has_a_unit():
    numbers = {name: field.get("x-unit") for name, field in fields() if is_number(field)}
    assert {"Tier.up_to", "Sigmoid.exponent", "Place.box"} <= numbers.keys()
    assert [name for name, unit in numbers.items() if not unit] == []


def test_the_json_export_is_valid_and_loses_nothing():
    tariffs = [*sample_tariffs(), accepted(doubtful())]
    content = json.loads(to_json(tariffs))
    validator(store_schema()).validate(content)
    assert [Tariff.model_validate(item) for item in content] == tariffs


def test_each_json_line_is_a_valid_tariff_whatever_its_texts_hold():
    tariffs = [made_tariff("Netz\u2028Nord\n\x85"), sample_tariffs()[0]]
    contents = [json.loads(line) for line in to_json_lines(tariffs).splitlines()]
    for content in contents:
        validator(tariff_schema()).validate(content)
    assert [Tariff.model_validate(content) for content in contents] == tariffs


@pytest.mark.parametrize(
    "fault", [{"vat_rate": 19}, {"vat_rate": "1E+1"}, {"verdict": "fine"}, {"price": "1"}]
)
def test_the_schemas_refuse_a_faulty_tariff(fault):
    content = made_tariff().model_dump(mode="json") | fault
    assert not validator(tariff_schema()).is_valid(content)
    assert not validator(store_schema()).is_valid([content])


def test_an_empty_object_is_no_tariff():
    assert not validator(tariff_schema()).is_valid({})
