"""`decisions.toml` is changed one block at a time, and means what TOML says it does."""

import tomllib

import pytest

from preisblatt.errors import DecisionError
from preisblatt.store.decisions.file import add_decisions, load_decisions
from preisblatt.store.decisions.record import Withdrawal
from preisblatt.tariff import Entry

A, B, C = (letter * 12 for letter in "abc")
FEE = '[[entry.fees]]\nkind = "operation"\nprice = "14.35"\n'


def block(kind, document, reason='"Why."'):
    return f'[[{kind}]]\ndocument = "{document}"\nreason = {reason}\n'


@pytest.fixture
def file(tmp_path):
    return tmp_path / "decisions.toml"


def test_a_decision_comes_and_goes_and_leaves_the_comments(file):
    text = f"# Ours.\n\n{block('entry', A)}\n{FEE}\n# Asked by phone.\n{block('withdrawal', B)}"
    file.write_text(text)
    new = Entry(document=C, reason="New.", fees=[{"kind": "reading", "price": "3"}])
    add_decisions(file, [new])
    assert [entry["fees"][0]["price"] for entry in tomllib.loads(file.read_text())["entry"]] == [
        "14.35",
        "3",
    ]
    assert "# Asked by phone.\n[[withdrawal]]" in file.read_text()
    add_decisions(file, [], [new])
    assert file.read_text() == text


@pytest.mark.parametrize(
    "text",
    [
        block("withdrawal", A).rstrip(),
        block("withdrawal", A).replace("\n", "\r\n"),
        block("withdrawal", A, '"""Why:\n[[withdrawal]]\n# it is void"""'),
        block("withdrawal", A, '"""Why:\n# it is void"""'),
        block("withdrawal", A).replace("[[withdrawal]]", "  [[ withdrawal ]]"),
        block("entry", A) + block("withdrawal", A) + FEE,
    ],
    ids=["no last line end", "CRLF", "heading in text", "comment in text", "spaces", "late table"],
)
def test_any_toml_keeps_its_meaning(file, text):
    file.write_bytes(text.encode())
    before, new = list(load_decisions(file)), Withdrawal(document=B, reason="New.")
    assert len(before) == sum(map(len, tomllib.loads(text).values()))
    add_decisions(file, [new])
    assert list(load_decisions(file)) == [*before, new]
    add_decisions(file, [], [before[-1]])
    assert list(load_decisions(file)) == [*before[:-1], new]


def test_a_mistake_is_counted_through_the_whole_file(file):
    file.write_text(block("withdrawal", A) + block("withdrawal", "xyz"))
    with pytest.raises(DecisionError, match="withdrawal 2: key document"):
        load_decisions(file)
