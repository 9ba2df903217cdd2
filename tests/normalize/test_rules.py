"""Each rule of rules.toml against its corpus, and what the rules make of whole labels."""

import pytest

from preisblatt.vocabulary.rules import parse, rules, standing_terms


def corpus(side):
    return [(rule.name, wording) for rule in rules() for wording in getattr(rule, side)]


def rules_in(wording):
    return {term.rule for term in standing_terms(parse(wording).folded)}


@pytest.mark.parametrize(("name", "wording"), corpus("reads"))
def test_a_rule_reads_its_wordings(name, wording):
    assert name in rules_in(wording)


@pytest.mark.parametrize(("name", "wording"), corpus("leaves"))
def test_a_rule_leaves_other_wordings_alone(name, wording):
    assert name not in rules_in(wording)


def test_every_rule_has_both_sides_of_a_corpus():
    assert [rule.name for rule in rules() if not (rule.reads and rule.leaves)] == []


@pytest.mark.parametrize(
    ("text", "kind", "role", "values"),
    [
        ("Zähler inkl. Logger und Modem", "device", "included", ["data_logger", "modem"]),
        ("Zähler inkl. Logger und Modem", "device", "own", []),
        ("Messstellenbetrieb zzgl. Messung", "pays", "excluded", ["reading"]),
        ("Zähler (ohne Modem) mit Umwerter", "device", "included", ["volume_converter"]),
        ("statt täglicher stündliche Auslesung", "frequency", "own", ["hourly"]),
        ("statt täglicher stündliche Auslesung", "relation", "own", ["replacement"]),
        ("12 x jährlich", "frequency", "own", ["monthly"]),
    ],
)
def test_a_word_such_as_including_governs_the_terms_after_it(text, kind, role, values):
    assert parse(text).get(kind, role) == values
