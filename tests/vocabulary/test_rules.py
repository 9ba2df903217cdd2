"""Each rule of rules.toml against its corpus, and what the rules make of whole labels."""

import pytest

from preisblatt.vocabulary.rules import parse, rules, standing_terms
from preisblatt.vocabulary.triggers import triggers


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


@pytest.mark.parametrize(
    ("pattern", "words"),
    [
        (r"\bmess(?:ung|en)?\b|zaehler", ("mess", "zaehler")),
        (r"(?:je|pro) (?:ablesung|vorgang)", ("ablesung", "vorgang")),
        (r"(?<!nicht )a(?=bc)d*", ("bc",)),
        (r"modem|\d+", ("",)),
        (r"(?i:modem)", ("",)),
    ],
)
def test_the_words_that_a_match_needs(pattern, words):
    assert triggers(pattern) == words


def test_no_rule_is_skipped_for_a_text_that_it_matches():
    texts = {parse(wording).folded for side in ("reads", "leaves") for _, wording in corpus(side)}
    for rule in rules():
        words = triggers(rule.pattern.pattern)
        assert all(any(w in text for w in words) for text in texts if rule.pattern.search(text))
