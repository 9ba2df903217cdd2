"""The text of `decisions.toml`, cut at its headings.

One decision can so be read, added or removed in a time that does not grow with the others' number.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

_HEADING = re.compile(r"^(?=\[\[\w+\]\])", re.MULTILINE)


class Block(NamedTuple):
    """A heading with its keys and inner tables."""

    body: str
    tail: str = ""
    """The empty lines and comments after it, which may speak of the next one."""

    @property
    def kind(self) -> str:
        return self.body.partition("]]")[0].removeprefix("[[")


def blocks_of(text: str) -> list[Block]:
    """The first holds what stands before any heading. Nothing is checked."""
    blocks = []
    for piece in _HEADING.split(text):
        lines = piece.splitlines(keepends=True)
        end = len(lines)
        while end and lines[end - 1].strip()[:1] in ("", "#"):
            end -= 1
        blocks.append(Block("".join(lines[:end]), "".join(lines[end:])))
    return blocks


def without_body(block: Block) -> Block:
    return Block("", block.tail.lstrip("\r\n"))


def with_block(blocks: list[Block], body: str) -> list[Block]:
    """A new one follows the last of its kind, or else ends the file."""
    kind = Block(body).kind
    for index, last in reversed(list(enumerate(blocks))):
        if last.kind == kind:
            pair = [Block(_ended(last.body), "\n"), Block(body, last.tail)]
            return [*blocks[:index], *pair, *blocks[index + 1 :]]
    before = text_of(blocks)
    gap = "" if not before or before.endswith("\n\n") else "\n" if before.endswith("\n") else "\n\n"
    return [*blocks, Block("", gap), Block(body)]


def text_of(blocks: Iterable[Block]) -> str:
    return "".join(block.body + block.tail for block in blocks)


def _ended(text: str) -> str:
    return text if text.endswith("\n") else f"{text}\n"
