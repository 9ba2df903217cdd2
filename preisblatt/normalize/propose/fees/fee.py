"""One price as a fee, or the reason why it cannot be one."""

import re
import textwrap
from dataclasses import dataclass, field
from itertools import pairwise
from typing import cast, get_args

from preisblatt.normalize.account import NotUnderstoodError
from preisblatt.normalize.collect.items import Item
from preisblatt.normalize.propose.fees.meaning import OWN, PRECEDENCE, TABLE, Meaning
from preisblatt.notation.numbers import without_units
from preisblatt.tariff import ONE, Customer, Device, Fee, FeeKind, MeterType, Period, Reading
from preisblatt.vocabulary import fold, without
from preisblatt.vocabulary.rules import Label

MAX_LABEL_LENGTH = 300
RELATIONS = {"surcharge", "replacement", "further"}
RECURRING = ("year", "month", "day", "hour")
# The kind of a fee, by its subject and by what its label names: a meter, else a frequency, else a
# customer class, else nothing. A subject is the fee's own, or is handed down by a heading.
# `joint` is operation and reading in one, and None is not understood.
# fmt: off
KINDS: dict[tuple[str, bool], tuple[str | None, ...]] = {
    # subject, own       meter        frequency  class        nothing
    ("operation", True):  ("operation", "operation", "operation", "operation"),
    ("operation", False): ("operation", "reading", "operation", None),
    ("reading", True):    ("reading",   "reading", "reading",   "reading"),
    ("reading", False):   ("reading",   "reading", "reading",   None),
    ("billing", True):    ("billing",   "billing", "billing",   "billing"),
    ("billing", False):   ("billing",   "billing", "billing",   None),
    ("joint", True):      ("joint",     "joint",   "joint",     "joint"),
    ("joint", False):     ("operation", "reading", "joint",     None),
    ("remote", True):     ("reading",   "reading", "remote",    "remote"),
    ("remote", False):    ("operation", "reading", "remote",    None),
    ("device", True):     ("device",    "reading", "device",    "device"),
    ("device", False):    ("device",    "reading", "device",    "device"),
    ("equipment", False): ("operation", "reading", "device",    "device"),
    ("service", True):    ("service",   "service", "service",   "service"),
    ("service", False):   ("service",   "reading", "service",   "service"),
    ("", False):          ("operation", "reading", None,        None),
}
# fmt: on


@dataclass(slots=True, eq=False)
class ProposedFee:
    """A fee as its own words give it. The judge settles what only all fees together tell."""

    fee: Fee
    meaning: Meaning
    role: str
    """Its kind, or `joint` or `remote`."""
    relations: set[str] = field(default_factory=set)
    aside: str | None = None
    """Why it enters no bill."""

    @property
    def item(self) -> Item:
        return self.meaning.item

    @property
    def says_surcharge(self) -> bool:
        """Its own row or column says so, and not only a heading."""
        return "surcharge" in self.meaning.anywhere("relation", *OWN)

    @property
    def states_period(self) -> bool:
        return _period(self.meaning) is not None

    @property
    def names_a_turn(self) -> bool:
        """Its frequency is said of reading the meter, and cannot be that of paying."""
        terms = (term for _, label in self.meaning.labels(*TABLE) for term in label.terms)
        return any(term.rule == "meter_reading" for term in terms)

    @property
    def included_devices(self) -> list[Device]:
        """The devices that a price for a meter pays for too."""
        named = [*self.meaning.inside("device"), *self.meaning.anywhere("device", *OWN)]
        named += ["modem"] * ("remote" in self.meaning.inside("pays"))
        return [device for device in get_args(Device) if device in named]


def propose_fee(item: Item) -> list[ProposedFee]:
    """A fee for each frequency that a price is for. Raises NotUnderstoodError."""
    meaning = Meaning(item)
    factor = item.unit.factor if item.unit else ONE
    origin = item.entry.origin(factor)
    fee = Fee(price=origin.value * factor, label=_label(item), origins={"price": origin})
    fee.period, fee.customer = _period(meaning), _customer(meaning)
    readings = _frequencies(meaning, fee)
    role = item.setting.rule.fee_kind or _role(meaning, fee, is_timed=bool(readings))
    relations = {*meaning.get("relation"), *meaning.anywhere("relation", *OWN)}
    proposed = ProposedFee(fee, meaning, role, relations & RELATIONS)
    proposed.aside = _reason_to_leave(proposed, readings)
    if proposed.aside:
        fee.kind = "service" if role == "service" else "other"
        fee.period = fee.period or ("event" if role == "service" else None)
        return [proposed]
    _require_understood(proposed, readings)
    _describe(proposed)
    if role == "device" or not readings:
        return [proposed]
    copies = [fee.model_copy(update={"reading": reading}) for reading in readings]
    return [ProposedFee(copy, meaning, role, set(proposed.relations)) for copy in copies]


def _subject(label: Label) -> str:
    """What one text says a price is for."""
    pays, devices = set(label.get("pays")), label.get("device")
    if "service" in pays:
        return "service"
    if devices and not (label.has("thing", "meter") and label.terms[0].kind != "device"):
        return "device"
    if "operation" in pays:
        return "joint" if "reading" in pays else "operation"
    named = next((name for name in ("reading", "billing", "remote") if name in pays), "")
    if pays >= {"reading", "billing"} and label.wording("pays").startswith("abr"):
        return "billing"
    topics = {"equipment": "equipment", "service": "service", "metering": "joint"}
    return named or next((topics[t] for t in label.get("topic") if t in topics), "")


def _role(meaning: Meaning, fee: Fee, *, is_timed: bool) -> str:
    found = [(name, label, _subject(label)) for name, label in meaning.labels(*PRECEDENCE["pays"])]
    found = [entry for entry in found if entry[2]]
    # A row that names a device or a service is that in every column.
    found.sort(key=lambda entry: not (entry[0] in OWN and entry[2] in ("device", "service")))
    source, label, subject = found[0] if found else ("", None, "")
    if subject == "reading" and (heading := _billing_heading(found, meaning.item)):
        source, label, subject = heading
    own = source in (*OWN, "header") and bool(label and (label.has("pays") or label.has("device")))
    own = own and (source != "header" or not meaning.item.row or meaning.item.worded)
    if subject == "service" and not own and fee.period in RECURRING and meaning.sizes:
        subject = ""
    if subject == "service" and fee.period in RECURRING and _is_remote_turn(meaning):
        subject = "reading"
    if subject == "device" and not own and meaning.sizes:
        subject = "equipment"
    if subject == "device" and label:
        timed = {*label.get("frequency"), *meaning.anywhere("frequency", "row")}
        is_timed = bool(timed - {"yearly"})
    has_meter = meaning.sizes or meaning.anywhere("type", *OWN) or meaning.get("thing")
    shapes = (has_meter, is_timed, fee.customer or meaning.get("customer"), True)
    kinds = KINDS.get((subject, own)) or KINDS[subject, False]
    role = kinds[next(n for n, named in enumerate(shapes) if named)]
    if role is None and meaning.anywhere("make", *OWN) == {"special"}:
        role = "device"
    if role is None and not without_units(fold(meaning.item.row)).strip(" :()[]"):
        role = subject
    if role == "remote":
        around = (s for _, _, s in found[1:] if s in ("reading", "operation", "equipment"))
        role = {"reading": "reading", "": "remote"}.get(next(around, ""), "device")
    if not role and fee.period == "event" and subject:
        role = "service"
    if not role:
        raise NotUnderstoodError(f"nothing tells what {meaning.item.entry.text} is for")
    return role


def _is_remote_turn(meaning: Meaning) -> bool:
    """Hourly reading may be called a "Sonderauslesung", and is a regular service all the same."""
    return bool(meaning.anywhere("frequency", *OWN) & {"daily", "hourly"})


def _billing_heading(
    found: list[tuple[str, Label, str]], item: Item
) -> tuple[str, Label, str] | None:
    """Under "Abrechnung", "bei monatlicher Ablesung" tells how often, and not what for."""
    for source, label, subject in found:
        if any(term.rule == "measuring" for term in label.terms):
            return None
        if source not in (*OWN, "caption", "earlier", "header" * item.worded):
            return (source, label, subject) if label.get("pays") == ["billing"] else None
    return None


def _period(meaning: Meaning) -> Period | None:
    unit = meaning.item.unit
    own = meaning.item.entry.figure and meaning.item.entry.figure.unit
    if own and not own.period and meaning.anywhere("period", "row") == {"event"}:
        return "event"
    if unit and unit.period:
        return unit.period
    periods = meaning.get("period")
    named = (p for p in (*RECURRING, "event") if p in periods)
    return cast(Period | None, next(named, None))


def _customer(meaning: Meaning) -> Customer | None:
    by_row, by_column = (meaning.anywhere("customer", source) for source in ("row", "column"))
    if by_row | by_column == {"slp", "rlm"} and len(by_row) == len(by_column) == 1:
        raise NotUnderstoodError(f"the row {meaning.item.row!r} and its column name two classes")
    named = meaning.get("customer") or meaning.referred_class()
    own = cast(Customer, named[0]) if named in (["slp"], ["rlm"]) else None
    return meaning.item.setting.rule.customer or own


def _frequencies(meaning: Meaning, fee: Fee) -> list[Reading]:
    """A far source counts only with one frequency, and one that the fee's class can have."""
    source, named = meaning.said("frequency", "own", "included")
    if source not in OWN and meaning.anywhere("records", *OWN):
        source, named = "row", ["hourly"]
    named = [name for name in named if name != "more"]
    if source in ("caption", "title") and named == ["monthly"] and fee.period == "month":
        return []  # It tells how often the price is due.
    if fee.customer == "rlm" or (len(named) > 1 and {"daily", "hourly"} & set(named)):
        named = [name for name in named if name != "yearly"]
    if fee.period == "event" and (source not in OWN or named == ["yearly"]):
        fee.customer = fee.customer or ("slp" if named == ["yearly"] else None)
        return []
    if len(named) > 1 and (source not in OWN or fee.period == "event"):
        return []
    return cast(list[Reading], named)


def _reason_to_leave(proposed: ProposedFee, readings: list[Reading]) -> str | None:
    fee, when = proposed.fee, proposed.meaning.anywhere("when", *PRECEDENCE["when"])
    relations = proposed.meaning.anywhere("relation", *TABLE, "clauses")
    if proposed.item.setting.placed.lead.endswith(":"):
        relations |= proposed.meaning.anywhere("relation", "caption")
    if readings and "replacement" in proposed.meaning.anywhere("relation", "header"):
        relations -= {"rebate"}  # "Ermäßigt sich auf" gives the price, and not the rebate.
    once = fee.period == "event" or (fee.period is None and proposed.item.worded)
    in_services = proposed.item.setting.topic == "service" and fee.period not in RECURRING
    on_occasion = once and not readings and "by_hand" in when and fee.customer != "slp"
    reasons = {
        "a service, such as a disconnection": proposed.role == "service"
        or (in_services and not readings and not proposed.meaning.sizes)
        or (fee.period == "event" and proposed.role not in ("reading", "billing", "joint"))
        or on_occasion,
        "due only under a condition, such as failed remote reading": "failure" in when
        and (once or "rebate" in relations or proposed.role != "operation"),
        "a rebate that depends on an agreement": "rebate" in relations,
        "for a frequency that no bill can ask for": "other" in readings,
        "a share of another fee": "share" in proposed.meaning.anywhere("relation", *OWN),
    }
    reason = next((reason for reason, holds in reasons.items() if holds), None)
    if reason and reason.startswith("a service"):
        proposed.role = "service"
    return reason


def _require_understood(proposed: ProposedFee, readings: list[Reading]) -> None:
    """Words that could change the bill and that no rule explains, and sources that disagree."""
    meaning, text = proposed.meaning, proposed.item.entry.text
    for _, label in meaning.labels(*OWN):
        odd = {label.folded[t.start : t.end] for t in label.terms if t.kind == "doubt"}
        is_own_day = odd == {f"ab 01.01.{proposed.item.setting.sheet.year}"}
        if label.has("doubt") and proposed.role != "device" and not is_own_day:
            raise NotUnderstoodError(f"{label.wording('doubt')!r} may change what {text} is for")
    for _, label in meaning.labels("header"):
        if (
            label.has("doubt")
            and f"ab 01.01.{(meaning.item.setting.sheet.year or 0) + 1}" in label.folded
        ):
            raise NotUnderstoodError(f"{text} stands under the next year's date")
    for _, label in meaning.labels("column") if len(readings) > 1 else ():
        timed = [term for term in label.terms if term.kind == "frequency"]
        if any(label.folded[a.end : b.start] == " " for a, b in pairwise(timed)):
            raise NotUnderstoodError(f"the headings over {text} have run together")
    by_row, by_column = (meaning.anywhere("frequency", name) - {"yearly"} for name in OWN[::-1])
    if by_row and by_column and not by_row & by_column and not proposed.says_surcharge:
        raise NotUnderstoodError(f"the row and the column of {text} name two frequencies")
    if "more" in meaning.anywhere("frequency", *OWN) and not readings:
        proposed.relations.add("further")
    if proposed.fee.price < 0:
        raise NotUnderstoodError(f"{text} is negative")


def _describe(proposed: ProposedFee) -> None:
    fee, meaning, item = proposed.fee, proposed.meaning, proposed.item
    fee.kind = cast(
        FeeKind, {"joint": "operation", "remote": "device"}.get(proposed.role, proposed.role)
    )
    fee.period = fee.period or "year"
    is_merged = item.spans_rows and fee.kind in ("reading", "billing")
    fee.meter_from, fee.meter_to = (None, None) if is_merged else meaning.sizes or (None, None)
    fee.special = meaning.get("make", "own", "included")[:1] == ["special"]
    fee.special &= "ordinary" not in meaning.get("make", "own", "included")
    areas = item.setting.sheet.areas
    headings = (heading.text for heading in item.setting.placed.enclosing)
    fee.area = item.setting.rule.area or areas.first([*item.heads, item.section, *headings])
    if fee.kind == "device":
        heads = (label.get("device") for _, label in meaning.labels(*PRECEDENCE["pays"]))
        remote = "remote" in (*meaning.anywhere("pays", *OWN), *meaning.inside("pays", *OWN))
        named = [*meaning.anywhere("device", *OWN), *["modem"] * remote]
        named = (named or next(filter(None, heads), [])[:1]) + meaning.inside(
            "device", *OWN, "note"
        )
        fee.devices = [device for device in get_args(Device) if device in named]
        return
    fee.meter_types = [name for name in get_args(MeterType) if name in meaning.get("type")]
    if fee.kind == "operation":
        fee.devices = proposed.included_devices
        fee.includes_reading = proposed.role == "joint" or "reading" in meaning.inside("pays")


def _label(item: Item) -> str:
    texts = [item.row.replace("¤", ""), item.column * (not item.worded), item.section]
    bare = (without("cell.modifier_only", without_units(fold(text))) for text in texts)
    named = (text for text, words in zip(texts, bare, strict=True) if re.search("[a-z]", words))
    label = ", ".join(dict.fromkeys(named)) or item.corner or item.setting.placed.title
    label = " ".join(label.split())
    is_short = len(label) <= MAX_LABEL_LENGTH
    return label if is_short else textwrap.shorten(label, MAX_LABEL_LENGTH, placeholder="…")
