"""Remembers where entered figures stood, without their values, and finds them on a later sheet.

A block's layout is its title and its text with `#` for each price, bound and date. In a lesson's
parts, `#2.5` is the fifth figure in its second block, `#2.5*12` is twelve times that, and
`+#2.5` is that much above the bound before. `#2.5=#2.7` holds only while the two are equal.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from pydantic import BaseModel

from preisblatt.extract import Cell, Table
from preisblatt.extract.operators import Lesson
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.normalize.collect.figures import Seen
from preisblatt.normalize.enter.binding import Bound
from preisblatt.notation.numbers import figures_in
from preisblatt.tariff import ZERO, Fee, Parts, Tier, plain
from preisblatt.tariff.charge import SigmoidTerms
from preisblatt.tariff.fee import ConcessionTerms
from preisblatt.tariff.origin import Sourced
from preisblatt.tariff.parts import ChargePart, FeePart, TierPart
from preisblatt.tariff.values import SIGMOID_FIELDS, TIER_FIELDS

Layout = tuple[str, ...]
_CHANGING = re.compile(r"\d{1,2}\.\d{1,2}\.\d{2,4}|\b20\d\d\b|\d[\d.]*,(?:\d{2,}|-+)|\d\.\d\d\b")
_POSITION = re.compile(r"#([1-9]\d{0,2})\.([1-9]\d{0,3})")
_REFERENCE = re.compile(r"(\+?)((?:=?#\d+\.\d+)+)(?:\*(\d{1,9}(?:\.\d{1,9})?))?")
_KEPT = {
    f
    for part in (ChargePart, TierPart, SigmoidTerms, FeePart, ConcessionTerms)
    for f in part.model_fields
}


class Layouts:
    """The layouts of a sheet's blocks that hold figures."""

    def __init__(self, figures: Sequence[Seen]) -> None:
        self.figures: dict[Setting, list[Seen]] = {}
        for figure in figures:
            self.figures.setdefault(figure.setting, []).append(figure)
        plain_layouts = {s: _layout(s, own) for s, own in self.figures.items()}
        totals, seen = Counter(plain_layouts.values()), Counter[Layout]()
        self.of: dict[Setting, Layout] = {}
        for setting, layout in plain_layouts.items():
            seen[layout] += 1
            which = (f"({seen[layout]} of {totals[layout]} alike)",) * (totals[layout] > 1)
            self.of[setting] = layout + which

    def parts_of(self, lesson: Lesson) -> Parts | None:
        """A lesson's parts with this sheet's figures, or None if the sheet lacks its layout."""
        by_layout = {layout: self.figures[setting] for setting, layout in self.of.items()}
        try:
            blocks = [by_layout[tuple(layout)] for layout in lesson.layouts]
            return Parts.model_validate(_Filler(blocks).filled(lesson.parts))
        except (KeyError, IndexError, ValueError):
            return None


def lessons_from(
    bound: Bound, layouts: Layouts, document: str, since: date | None
) -> Iterator[Lesson]:
    """One lesson for each entered part whose figures were all found."""
    wholes: list[tuple[str, str, Sequence[BaseModel]]] = [
        ("charges", c.key, [c]) for c in bound.charges
    ]
    wholes += [
        ("fees", "fees", bound.fees or []),
        ("concession_fees", "concession_fees", bound.rates or []),
    ]
    for name, subject, models in wholes:
        writer = _Writer(bound, layouts)
        content = [writer.written(model) for model in models]
        if writer.blocks and writer.is_whole:
            shapes = [list(layouts.of[setting]) for setting in writer.blocks]
            yield Lesson(
                subject=subject,
                document=document,
                since=since,
                layouts=shapes,
                parts={name: content},
            )


class _Writer:
    """Writes a part with a reference in the place of each figure."""

    def __init__(self, bound: Bound, layouts: Layouts) -> None:
        self.bound, self.layouts = bound, layouts
        self.blocks: list[Setting] = []
        self.is_whole = True

    def written(self, model: BaseModel) -> dict[str, Any]:
        content = model.model_dump(mode="json", include=_KEPT, exclude_defaults=True)
        for name in list(content):
            value = getattr(model, name)
            if name in ("tiers", "sigmoid"):
                content[name] = (
                    [self.written(t) for t in value] if name == "tiers" else self.written(value)
                )
            elif name in (*TIER_FIELDS, *SIGMOID_FIELDS) and isinstance(model, Sourced):
                content[name] = self._reference(model, name)
        if isinstance(model, Fee):
            content = {"kind": model.kind, **content}
        if "label" in content:
            content["label"] = _CHANGING.sub("…", content["label"])
        return {name: value for name, value in content.items() if value is not None}

    def _reference(self, holder: Sourced, name: str) -> str | None:
        self.is_whole &= (id(holder), name) not in self.bound.lost
        if not (match := self.bound.matches.get((id(holder), name))):
            return "0" if name == "price" or not isinstance(holder, Tier) else None
        at = "+" * (name == "up_to" and id(holder) in self.bound.widths)
        at += "=".join(map(self._position, (match.figure, *match.rivals)))
        return at if match.factor == 1 else f"{at}*{plain(match.factor)}"

    def _position(self, figure: Seen) -> str:
        setting = figure.setting
        self.blocks += [setting] * (setting not in self.blocks)
        position = self.layouts.figures[setting].index(figure)
        return f"#{self.blocks.index(setting) + 1}.{position + 1}"


class _Filler:
    """Puts a sheet's figures in the place of references."""

    def __init__(self, blocks: list[list[Seen]]) -> None:
        self.blocks, self.bound = blocks, ZERO

    def filled(self, content: Any, key: str = "") -> Any:
        if isinstance(content, dict):
            return {name: self.filled(value, name) for name, value in content.items()}
        if isinstance(content, list):
            return [self.filled(value) for value in content]
        if not (isinstance(content, str) and (found := _REFERENCE.fullmatch(content))):
            return content
        positions = _POSITION.findall(found[2])
        (number,) = {self.blocks[int(block) - 1][int(n) - 1].value for block, n in positions}
        number = number * Decimal(found[3] or 1) + (self.bound if found[1] else ZERO)
        self.bound = number if key == "up_to" else self.bound
        return number


def _layout(setting: Setting, figures: list[Seen]) -> Layout:
    """A figure that is neither a price nor has a unit may be a meter size, so it must stay."""
    block, title = setting.placed.block, _CHANGING.sub("#", setting.placed.title)
    changing = {(id(f.entry.place), f.value) for f in figures if f.is_price or f.unit}

    def masked(cell: Cell) -> str:
        text = cell.text
        for figure in reversed(list(figures_in(text))):
            if (id(cell.place), figure.value) in changing:
                own = re.sub(r"\d(?:[\d.,]*\d)?", "#", text[figure.start : figure.end], count=1)
                text = text[: figure.start] + own + text[figure.end :]
        return _CHANGING.sub("#", text)

    if isinstance(block, Table):
        return title, *(" | ".join(map(masked, row)) for row in block.rows)
    return title, " ".join(map(masked, block.lines))
