"""Runs every check on a tariff, and gives the verdict."""

from collections.abc import Iterator

from pydantic import ValidationError

from preisblatt.tariff import Finding, Tariff, Value, Verdict, values
from preisblatt.validate.evidence import credit_example, credit_relation
from preisblatt.validate.fees import ambiguous, overruled, unbillable
from preisblatt.validate.metering import priced_as_a_whole
from preisblatt.validate.plausibility import implausible
from preisblatt.validate.relations import ladders, sums, tier_relations, twin_relations
from preisblatt.validate.replay import replay
from preisblatt.validate.structure import (
    edited,
    misshapen,
    missing,
    not_as_corrected,
    unconfirmed_ocr,
)
from preisblatt.validate.vat import untimely_vat


def revalidate(tariff: Tariff) -> Tariff:
    """A copy with results, evidence, findings and verdict made anew from the tariff alone."""
    return judge(Tariff.model_validate(tariff.model_dump()))


def judge(tariff: Tariff) -> Tariff:
    """Like `revalidate`, but changes the tariff that it is given."""
    findings = [finding for finding in tariff.findings if finding.stage == "reading"]
    try:
        findings += _checks(tariff)
    except (ArithmeticError, ValidationError):
        message = "The tariff holds figures so far out of range that it cannot be checked."
        findings.append(Finding(code="out_of_range", message=message))
    tariff.findings = list({finding.fingerprint: finding for finding in findings}.values())
    tariff.verdict = _verdict(tariff)
    return tariff


def _checks(tariff: Tariff) -> Iterator[Finding]:
    by_path = {value.path: value for value in values(tariff)}
    yield from missing(tariff)
    for value in by_path.values():
        if origin := value.origin:
            origin.evidence = []
            yield from not_as_corrected(value, tariff) if origin.corrected else edited(value)
    shape = [finding for charge in tariff.charges for finding in misshapen(charge)]
    yield from shape
    yield from _failed_relations(tariff, by_path)
    yield from implausible(tariff)
    yield from untimely_vat(tariff)
    yield from fee_findings(tariff)
    replays = [replay(tariff, example) for example in tariff.examples]
    tariff.examples = [done.example for done in replays]
    for done in replays:
        yield from done.findings
        if done.example.outcome == "reproduced" and not shape:
            credit_example(tariff, done.example)
    yield from unconfirmed_ocr(by_path.values())


def fee_findings(tariff: Tariff) -> list[Finding]:
    """What is wrong with the fees. Only fees that pass one by one are priced as a whole."""
    single = [finding for check in (ambiguous, overruled, unbillable) for finding in check(tariff)]
    return single or list(priced_as_a_whole(tariff))


def _failed_relations(tariff: Tariff, by_path: dict[str, Value]) -> Iterator[Finding]:
    relations = [relation for charge in tariff.charges for relation in tier_relations(charge)]
    for value in by_path.values():
        if (origin := value.origin) and (origin.gross or origin.repeats):
            relations += twin_relations(tariff, value, origin)
    for relation in (*relations, *sums(tariff), *ladders(tariff)):
        if relation.holds():
            credit_relation(relation, by_path)
        else:
            origins = [origin for path in relation.paths if (origin := by_path[path].origin)]
            place = origins[0].place if origins else None
            yield Finding(
                code=relation.code, message=relation.complaint(), values=relation.paths, place=place
            )


def _verdict(tariff: Tariff) -> Verdict:
    severities = {finding.severity for finding in tariff.findings}
    if "review" in severities:
        return "review"
    if "sheet_error" in severities:
        return "sheet_error"
    return "verified" if tariff.examples else "consistent"
