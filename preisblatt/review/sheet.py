"""All that the page shows of one tariff."""

from dataclasses import dataclass
from pathlib import Path

from preisblatt.review.examples import Replayed, replayed
from preisblatt.review.facsimile import Facsimile, facsimile
from preisblatt.review.marks import Marks
from preisblatt.review.plot import Plot, plot
from preisblatt.review.sources import Whereabouts
from preisblatt.review.values import Figure, figures_of
from preisblatt.store.queries.checking import advice_on
from preisblatt.tariff import Acceptance, Charge, Finding, Tariff, UnreadTable, Verdict, tier_path
from preisblatt.tariff.values import SIGMOID_FIELDS, TIER_FIELDS
from preisblatt.validate import revalidate

SEVERITY_ORDER = ("review", "sheet_error", "note")


@dataclass(frozen=True, slots=True)
class Judged:
    """A finding, the places that it concerns, and the acceptance that covers it."""

    finding: Finding
    marks: list[int]
    acceptance: Acceptance | None


@dataclass(frozen=True, slots=True)
class PriceTable:
    """A charge with one row for each tier, or one for its formula."""

    charge: Charge
    fields: list[str]
    rows: list[list[Figure]]
    marks: list[int]
    plot: Plot | None


@dataclass(frozen=True, slots=True)
class Sheet:
    """A tariff beside its sources."""

    file: Path
    tariff: Tariff
    stored_verdict: Verdict
    figures: dict[str, Figure]
    findings: list[Judged]
    examples: list[Replayed]
    tables: list[PriceTable]
    unread: list[tuple[UnreadTable, list[int]]]
    facsimiles: list[Facsimile]
    advice: str | None
    statements: dict[str, list[int]]
    """Where the sheet states its operator, date, status and VAT rate."""

    @property
    def failures(self) -> list[str]:
        """Why sources that were found cannot be shown."""
        return [shown.failure for shown in self.facsimiles if shown.failure]

    @property
    def idle_acceptances(self) -> list[Acceptance]:
        """Acceptances that cover none of today's findings."""
        in_force = [judged.acceptance for judged in self.findings]
        return [acceptance for acceptance in self.tariff.acceptances if acceptance not in in_force]


def sheet(
    file: Path, stored: Tariff, sources: dict[int | None, Whereabouts], marks: Marks | None = None
) -> Sheet:
    """Validate a tariff and lay it out. `sources` is keyed as `Place.source` counts them."""
    tariff, marks = revalidate(stored), marks or Marks()
    figures = figures_of(tariff, marks)
    findings = [_judged(finding, tariff, figures, marks) for finding in worst_first(tariff)]
    examples = [replayed(tariff, example, figures, marks) for example in tariff.examples]
    examples.sort(key=lambda shown: shown.example.outcome == "reproduced")
    tables = [_price_table(charge, figures, marks) for charge in tariff.charges]
    unread = [(table, marks.add(table.place)) for table in tariff.unread_tables]
    statements = {name: marks.add(stated.place) for name, stated in tariff.statements.items()}
    # The sources come last, when all marks are set.
    facsimiles = [facsimile(found, marks.in_source(index)) for index, found in sources.items()]
    advice = advice_on(stored, tariff)
    return Sheet(
        file,
        tariff,
        stored.verdict,
        figures,
        findings,
        examples,
        tables,
        unread,
        facsimiles,
        advice,
        statements,
    )


def worst_first(tariff: Tariff) -> list[Finding]:
    """The findings: open ones before accepted ones, and notes last."""
    still_open = {finding.fingerprint for finding in tariff.open_findings}
    return sorted(
        tariff.findings,
        key=lambda f: (f.fingerprint not in still_open, SEVERITY_ORDER.index(f.severity)),
    )


def _judged(finding: Finding, tariff: Tariff, figures: dict[str, Figure], marks: Marks) -> Judged:
    concerned = [mark for path in finding.values if path in figures for mark in figures[path].marks]
    for figure in finding.figures:
        concerned += marks.add(figure.place, figure.value, "problem")
    covering = (
        acceptance
        for acceptance in reversed(tariff.acceptances)
        if acceptance.document == tariff.document_id and finding.fingerprint in acceptance.findings
    )
    return Judged(finding, concerned or marks.add(finding.place), next(covering, None))


def _price_table(charge: Charge, figures: dict[str, Figure], marks: Marks) -> PriceTable:
    if charge.sigmoid:
        fields = list(SIGMOID_FIELDS)
        rows = [[figures[f"{charge.key}.{field}"] for field in fields]]
    else:
        fields = [field for field in TIER_FIELDS if _is_used(charge, field)]
        rows = [
            [figures[tier_path(charge, index, field)] for field in fields]
            for index in range(len(charge.tiers))
        ]
    return PriceTable(charge, fields, rows, marks.add(charge.place), plot(charge))


def _is_used(charge: Charge, field: str) -> bool:
    return field not in ("lower", "covered") or any(getattr(t, field) for t in charge.tiers)
