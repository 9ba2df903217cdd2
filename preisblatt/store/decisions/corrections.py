"""Sets the values that a person has corrected. The checks then treat them like any other."""

from collections.abc import Iterable
from decimal import Decimal
from itertools import pairwise

from preisblatt.notation.conventions import decided_number
from preisblatt.store.decisions.anchors import anchor_of, anchored, printed_as
from preisblatt.store.decisions.settings import (
    MODEL,
    PARTICULARS,
    Setting,
    is_nothing,
    parse_setting,
    setting_text,
)
from preisblatt.store.layout import Identity
from preisblatt.tariff import (
    ZERO,
    Charge,
    Correction,
    Finding,
    Operator,
    Origin,
    Tariff,
    Value,
    last_digit,
    values,
)
from preisblatt.tariff.tariff import renamed

_IDENTITY_PATHS = ("operator", "operator.slug", "valid_from", "status")


def apply_corrections(tariff: Tariff, corrections: Iterable[Correction]) -> None:
    """Change a tariff. A correction that does not fit becomes a finding, and is not dropped."""
    # The model decides which values are derived, so it is set first.
    for correction in sorted(corrections, key=lambda c: (not c.path.endswith(MODEL), c.path)):
        try:
            apply_correction(tariff, correction)
        except ValueError as error:
            message = (
                f"The correction of {correction.path} to {correction.value} "
                f"was not applied: {error}."
            )
            tariff.findings.append(
                Finding(code="correction_not_applied", stage="reading", message=message)
            )


def apply_correction(tariff: Tariff, correction: Correction) -> None:
    """Set one value and record it. Raises ValueError, with the cause, if that cannot be done."""
    setting = parse_setting(correction.path, correction.value)
    if correction.path not in PARTICULARS and not correction.path.endswith(MODEL):
        value = locate(tariff, correction)
        found = {"path": value.path, "figure": anchor_of(tariff, value)}
        correction = correction.model_copy(update=found)
    path = correction.path
    earlier = [other for other in tariff.corrections if other.path == path]
    was = earlier[0].was if earlier else setting_text(current_setting(tariff, path))
    if path in PARTICULARS:
        _set_particular(tariff, path, setting)
    elif path.endswith(MODEL):
        _set_model(_find_charge(tariff, path), is_zones=setting == "zones")
    else:
        _require_same_figure(correction, was)
        assert setting is None or isinstance(setting, Decimal)
        _set_number(tariff, find_value(tariff, path), setting)
    tariff.corrections = [other for other in tariff.corrections if other.path != path]
    tariff.corrections.append(correction.model_copy(update={"was": was}))
    _lift_doubts(tariff)


def corrected_identity(identity: Identity, corrections: Iterable[Correction]) -> Identity:
    """The operator, date and status that a document has once it is corrected."""
    relevant = [correction for correction in corrections if correction.path in _IDENTITY_PATHS]
    if not relevant:
        return identity
    slug, valid_from, status = identity
    operator = Operator(name=slug, slug=slug) if slug else None
    outline = Tariff(operator=operator, valid_from=valid_from, status=status)
    apply_corrections(outline, relevant)
    return Identity.of(outline)


def current_setting(tariff: Tariff, path: str) -> Setting:
    """What a tariff holds at a path."""
    if path == "operator":
        return tariff.operator.name if tariff.operator else None
    if path == "operator.slug":
        return Identity.of(tariff).slug
    if path.endswith(MODEL):
        return _find_charge(tariff, path).model
    setting: Setting = (
        getattr(tariff, path) if path in PARTICULARS else find_value(tariff, path).number
    )
    return setting


def find_value(tariff: Tariff, path: str) -> Value:
    """The one number at a path. Raises ValueError if there is none, or several."""
    found = [value for value in values(tariff) if value.path == path]
    if len(found) != 1:
        raise ValueError(f"the tariff has {'several values' if found else 'no value'} at {path}")
    return found[0]


def locate(tariff: Tariff, correction: Correction) -> Value:
    """The value that a correction means, under whichever path. Raises ValueError.

    That is the figure which it names. One that names none means its path, unless that now holds
    another number and just one other value was read as the number that it was made for.
    """
    field = correction.path.rpartition(".")[2]
    meant = [_number(text) for text in (correction.was, correction.value)]
    if correction.figure and correction.was:
        found = (anchored(tariff, correction.figure, field, number) for number in meant)
        if value := next(filter(None, found), None):
            return value
        raise ValueError(f"no {field} was read as {correction.was} from {correction.figure}")
    fits = any(v.path == correction.path and v.number in meant for v in values(tariff))
    is_fee = "fees." in correction.path
    moved = printed_as(tariff, field, meant[0]) if is_fee and not fits else []
    if len(moved) == 1 and moved[0].path.split(".")[0] == correction.path.split(".")[0]:
        return moved[0]
    return find_value(tariff, correction.path)


def _find_charge(tariff: Tariff, path: str) -> Charge:
    found = [charge for charge in tariff.charges if charge.key + MODEL == path and charge.tiers]
    if len(found) != 1:
        raise ValueError(f"the tariff has {len(found)} tables of tiers at {path}")
    return found[0]


def _require_same_figure(correction: Correction, found: str | None) -> None:
    """Rows are named by number, so a new reading may have put another one at the path."""
    if correction.was is None:
        return
    meant = (correction.was, correction.value)
    if _number(found) not in map(_number, meant):
        raise ValueError(f"it was made for {correction.was}, and the sheet now reads as {found}")


def _number(text: str | None) -> Decimal | None:
    return None if text is None or is_nothing(text) else decided_number(text, small=True)


def _set_particular(tariff: Tariff, path: str, setting: Setting) -> None:
    if path == "operator":
        tariff.operator = renamed(tariff.operator, str(setting))
    elif path != "operator.slug":
        setattr(tariff, path, setting)
    elif tariff.operator:
        tariff.operator = renamed(tariff.operator, tariff.operator.name, str(setting))
    else:
        raise ValueError("the tariff has no operator; set `operator` first")


def _set_model(charge: Charge, *, is_zones: bool) -> None:
    """Printed figures stay, and those that follow from the model are made anew."""
    was_derived = charge.has_derived_bases
    charge.model = "zones" if is_zones else "steps"
    if charge.has_derived_bases:
        charge.derive_bases()
    elif is_zones:
        _derive_covered(charge)
    else:
        for tier in charge.tiers:
            tier.base = charge.tiers[0].base if was_derived else tier.base
            tier.covered = tier.covered if "covered" in tier.origins else ZERO


def _set_number(tariff: Tariff, value: Value, number: Decimal | None) -> None:
    charge = next((c for c in tariff.charges if any(t is value.holder for t in c.tiers)), None)
    derived = charge is not None and charge.has_derived_bases
    is_upper_zone = charge is not None and value.holder is not charge.tiers[0]
    if derived and is_upper_zone and value.field in ("base", "covered"):
        raise ValueError(f"{value.path} follows from the zones below it; correct those")
    _mark_corrected(value, number)
    setattr(value.holder, value.field, number)
    if charge and derived:
        charge.derive_bases()
    elif charge and charge.model == "zones" and value.field == "up_to":
        _derive_covered(charge)


def _mark_corrected(value: Value, number: Decimal | None) -> None:
    origin = value.origin or Origin(text="", value=value.number or ZERO)
    origin.corrected = True
    # Tolerances follow the printed decimals. Those of a figure that lost its comma would let
    # any correction pass, so it gets as many as the correction has.
    if number is not None and last_digit(number) < last_digit(origin.value):
        origin.value = origin.value.quantize(last_digit(number))
    value.holder.origins[value.field] = origin


def _derive_covered(charge: Charge) -> None:
    for below, tier in pairwise(charge.tiers):
        if "covered" not in tier.origins:
            tier.covered = below.up_to or ZERO


def _lift_doubts(tariff: Tariff) -> None:
    """A doubt of the reading ends when a person has set every value that it names."""
    corrected = {correction.path for correction in tariff.corrections}
    tariff.findings = [
        finding
        for finding in tariff.findings
        if not (finding.stage == "reading" and finding.values and corrected >= set(finding.values))
    ]
