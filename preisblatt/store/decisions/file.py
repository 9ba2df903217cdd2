"""Reads and extends `decisions.toml`, which people edit too."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from preisblatt.errors import DecisionError
from preisblatt.notation.dates import decided_day
from preisblatt.store.decisions.blocks import Block, blocks_of, text_of, with_block, without_body
from preisblatt.store.decisions.continuity import Renewal
from preisblatt.store.decisions.parts import parsed_parts, plain_parts
from preisblatt.store.decisions.record import Decision, Decisions, Withdrawal
from preisblatt.store.decisions.settings import NOTHING, parse_setting, setting_text
from preisblatt.store.decisions.typed import typed_text
from preisblatt.store.keeping.tariff_files import write_atomically
from preisblatt.store.layout import SHORT_HASH
from preisblatt.tariff import Acceptance, Correction, Entry, Parts

KINDS: dict[str, type[Decision]] = {
    "correction": Correction,
    "entry": Entry,
    "acceptance": Acceptance,
    "withdrawal": Withdrawal,
}
HEADING = "# What people have decided about documents. `preisblatt ingest` applies edits.\n\n"
REMEMBERED_DECISIONS = 8192
_HASH = re.compile(rf"[0-9a-f]{{{SHORT_HASH},64}}")
_CRAMPED_ENTRY = re.compile(r'(?<=[\d"]\n)(?=\[\[\w+\]\]$)', re.MULTILINE)


def load_decisions(path: Path) -> Decisions:
    """The decisions in a file, none if there is no file, or a DecisionError."""
    return _parse(_text(path), path)


def add_decisions(
    path: Path, decisions: Sequence[Decision], remove: Sequence[Decision] = ()
) -> None:
    """Change a file, keeping its comments. A correction replaces an earlier one of its value."""
    import tomlkit

    new = [decision for decision in decisions if isinstance(decision, Correction)]

    def goes(old: Decision | None) -> bool:
        is_replaced = isinstance(old, Correction) and any(_is_same_value(old, c) for c in new)
        return is_replaced or old in remove

    text = _text(path) or HEADING
    blocks = blocks_of(text)
    if (held := _in_blocks(blocks)) is not None:
        blocks = [without_body(b) if goes(d) else b for b, d in zip(blocks, held, strict=True)]
        for kind, entry in map(_written, decisions):
            blocks = with_block(blocks, tomlkit.dumps({kind: [entry]}))
        _save(path, text_of(blocks))
        return
    content, recorded = tomlkit.parse(text), list(_entries(_toml(text)))
    for kind, model in KINDS.items():
        for index, old in reversed(list(enumerate(d for d in recorded if isinstance(d, model)))):
            if goes(old):
                del content.setdefault(kind, [])[index]
    for kind, entry in map(_written, decisions):
        content.setdefault(kind, tomlkit.aot()).append(entry)
    _save(path, tomlkit.dumps(content))


def _written(decision: Decision) -> tuple[str, dict[str, Any]]:
    """A decision's heading and keys."""
    kind = next(name for name, model in KINDS.items() if isinstance(decision, model))
    entry = decision.model_dump(exclude=set(Parts.model_fields))
    if isinstance(decision, Entry):
        entry |= plain_parts(decision.parts)
    if isinstance(decision, Correction):
        entry["value"] = decision.value or NOTHING
    return kind, {key: value for key, value in entry.items() if value is not None}


def _in_blocks(blocks: list[Block]) -> list[Decision | None] | None:
    """What each block holds; None if the file has a mistake, or TOML that cannot be cut so."""
    try:
        return None if blocks[0].body else [None, *(_in_block(b.body) for b in blocks[1:])]
    except (ValueError, RecursionError):
        return None


@lru_cache(maxsize=REMEMBERED_DECISIONS)
def _in_block(body: str) -> Decision:
    """Callers share the result. `Decisions.on` gives the copies that go into tariffs."""
    [decision] = _entries(_toml(body))
    return decision


def add_anchors(path: Path, anchored: Sequence[tuple[Correction, Correction]]) -> None:
    """Give each first correction's entry the `path`, `was` and `figure` of the second."""
    import tomlkit

    text = _text(path)
    content = tomlkit.parse(text)
    earlier = (entry for entry in _entries(_toml(text)) if isinstance(entry, Correction))
    for entry, recorded in zip(content.get("correction", []), earlier, strict=True):
        for old, new in anchored:
            is_named = old.document.startswith(recorded.document)
            if is_named and recorded.model_copy(update={"document": old.document}) == old:
                for key in ("path", "was", "figure"):
                    if getattr(new, key) != getattr(old, key):
                        entry[_key(entry, key)] = getattr(new, key)
    _save(path, tomlkit.dumps(content))


def renew_acceptances(path: Path, renewals: Sequence[Renewal]) -> None:
    """Give the entries of these acceptances their new `findings`, and change nothing else."""
    import tomlkit

    text = _text(path)
    content = tomlkit.parse(text)
    earlier = (entry for entry in _entries(_toml(text)) if isinstance(entry, Acceptance))
    for entry, recorded in zip(content.get("acceptance", []), earlier, strict=True):
        for old, findings in renewals:
            if old.document.startswith(recorded.document) and old.findings == recorded.findings:
                entry[_key(entry, "findings")] = findings
    _save(path, tomlkit.dumps(content))


def _key(entry: Iterable[str], name: str) -> str:
    """A key as the entry spells it."""
    return next((key for key in entry if key.casefold() == name), name)


def _save(path: Path, text: str) -> None:
    text = _CRAMPED_ENTRY.sub("\n", text)
    _parse(text, path)
    write_atomically(path, text.encode())


def validated(kind: str, entry: dict[str, Any]) -> Decision:
    """A decision from what a person typed. Raises ValueError, with the cause."""
    fields = {key.casefold(): _as_text(value) for key, value in entry.items()}
    if isinstance(fields.get("on"), str):
        fields["on"] = decided_day(fields["on"])
    try:
        decision = (
            parsed_parts(entry, Entry) if kind == "entry" else KINDS[kind].model_validate(fields)
        )
    except ValidationError as error:
        first = min(error.errors(), key=lambda e: e["type"] != "extra_forbidden")
        cause = "is no known key" if first["type"] == "extra_forbidden" else first["msg"].lower()
        raise ValueError(f"key {first['loc'][0]}: {cause}") from None
    decision.document = decision.document.casefold()
    if not _HASH.fullmatch(decision.document):
        raise ValueError(
            f"key document: give the source's SHA-256, or its first {SHORT_HASH} characters"
        )
    if not decision.reason:
        raise ValueError("a reason is needed")
    if isinstance(decision, Correction):
        decision.value = setting_text(parse_setting(decision.path, decision.value))
    return decision


def _as_text(value: Any) -> Any:
    """A value means the same with and without quotes."""
    if isinstance(value, str | int | date):
        return str(value).strip().encode(errors="replace").decode()
    return value


def _text(path: Path) -> str:
    try:
        return typed_text(path)
    except FileNotFoundError:
        return ""
    except (OSError, ValueError) as error:
        raise DecisionError(f"{path}: {getattr(error, 'strerror', error)}") from None


def _parse(text: str, path: Path) -> Decisions:
    try:
        return Decisions(_without_contradiction(_decisions(text)))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        quotes = "straight quotes" if re.search("[„“”‚‘’]", text) else "quotes"
        raise DecisionError(
            f'{path}: it is no valid TOML: {error}; put each value in {quotes} (")'
        ) from None
    except ValueError as error:
        raise DecisionError(f"{path}: {error}") from None


def _decisions(text: str) -> Iterator[Decision]:
    """Kind by kind, as TOML gathers them."""
    if (held := _in_blocks(blocks_of(text))) is None:
        return _entries(_toml(text))
    kinds = list(dict.fromkeys(map(type, held)))
    return iter(sorted(filter(None, held), key=lambda decision: kinds.index(type(decision))))


def _toml(text: str) -> dict[str, Any]:
    """A number without quotes keeps its digits, and never becomes a float."""
    return tomllib.loads(text, parse_float=str)


def _entries(content: dict[str, Any]) -> Iterator[Decision]:
    for kind, entries in content.items():
        is_list = isinstance(entries, list) and all(isinstance(e, dict) for e in entries)
        if kind not in KINDS or not is_list:
            headings = ", ".join(f"[[{name}]]" for name in KINDS)
            raise ValueError(f"key {kind}: each entry must start with one of {headings}")
        for number, entry in enumerate(entries, 1):
            try:
                yield validated(kind, entry)
            except ValueError as error:
                raise ValueError(f"{kind} {number}: {error}") from None


def _without_contradiction(decisions: Iterator[Decision]) -> Iterator[Decision]:
    settings: dict[str, list[Correction]] = defaultdict(list)
    for decision in decisions:
        if isinstance(decision, Correction):
            document = decision.document[:SHORT_HASH]
            same = (other for other in settings[document] if _is_same_value(decision, other))
            if any(other.value != decision.value for other in same):
                raise ValueError(
                    f"{decision.path} of document {document} is corrected to two values"
                )
            settings[document].append(decision)
        yield decision


def _is_same_value(one: Correction, other: Correction) -> bool:
    """By the printed figure where both name theirs, as paths may be those of two readings."""
    if one.document[:SHORT_HASH] != other.document[:SHORT_HASH]:
        return False
    if one.figure and other.figure:
        return len({(c.figure, c.was, c.path.rpartition(".")[2]) for c in (one, other)}) == 1
    return one.path == other.path
