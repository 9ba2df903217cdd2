"""The tariff: everything that one sheet prices, with the verdict on it."""

import hashlib
import re
import unicodedata
from datetime import date
from typing import Final, Literal

from pydantic import Field, field_validator

from preisblatt.tariff.base import Model, Number, Status, Verdict
from preisblatt.tariff.charge import Charge
from preisblatt.tariff.example import Example
from preisblatt.tariff.fee import ConcessionFee, Fee
from preisblatt.tariff.judgement import Acceptance, Correction, Finding
from preisblatt.tariff.origin import Place, Statement
from preisblatt.tariff.parts import Entry

FORMAT_VERSION: Final = 2
SLUG_PATTERN = r"^[a-z0-9]+(-[a-z0-9]+)*$"
CODE_PATTERN = r"^[0-9]{13}$"
MAX_SLUG_LENGTH = 80
_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_LEGAL_FORM = re.compile(r"(-(gmbh|mbh|ag|kg|kgaa|co|und-co|se|eg|ohg|aoer|ku|gku))+$")


def slugify(name: str) -> str:
    """An operator's name as a folder name: ASCII, lower case, without its legal form."""
    spelled = unicodedata.normalize("NFC", name).casefold().translate(_SPELLED_OUT)
    ascii_only = unicodedata.normalize("NFKD", spelled).encode("ascii", "ignore").decode()
    slug = "-".join(re.findall(r"[a-z0-9]+", ascii_only))[:MAX_SLUG_LENGTH].strip("-")
    return _LEGAL_FORM.sub("", slug) or "operator"


class Operator(Model):
    """A network operator."""

    name: str
    """The name as the sheet gives it."""
    slug: str = Field(pattern=SLUG_PATTERN, max_length=MAX_SLUG_LENGTH)
    """The name of the operator's folder in a store."""
    code: str | None = Field(default=None, pattern=CODE_PATTERN)
    """The 13-digit market partner code, from the sheet or from the store's `operators.csv`."""
    postcodes: list[str] = Field(default_factory=list)
    """Those of the addresses that the sheet gives for the operator."""


def renamed(operator: Operator | None, name: str, slug: str | None = None) -> Operator:
    """An operator under another name, which keeps its code and postcodes."""
    return Operator(**(dict(operator or {}) | {"name": name, "slug": slug or slugify(name)}))


class Source(Model):
    """A document that a tariff was read from."""

    name: str
    """The file's name, without its folder."""
    sha256: str = Field(pattern=r"^[0-9a-f]{64}$")
    """The SHA-256 of the file's bytes."""
    format: Literal["pdf", "text", "html", "xlsx", "image"]
    """What the file turned out to be, whatever its extension."""
    parser: str = "general"
    """`general`, or the slug of the operator file that guided the reading."""
    readers: list[str] = Field(default_factory=list)
    """The libraries that gave its text and tables."""


class UnreadTable(Model):
    """A table with prices that did not enter the tariff."""

    title: str
    """The heading above it."""
    reason: str
    """Why it was left: it is no part of the main tariff, or it was not understood."""
    understood: bool
    """True where it was recognised and left on purpose, as a municipal discount is."""
    rows: list[list[str]]
    """Its cells as extracted."""
    place: Place | None = None
    """Where it starts."""


class Tariff(Model):
    """One operator's gas network prices from one date on. Prices are net; unknown is null."""

    format_version: Literal[2] = FORMAT_VERSION
    """The version of this file format."""
    operator: Operator | None = None
    """The network operator; null where the sheet names none."""
    valid_from: date | None = None
    """The first day on which the prices hold."""
    valid_to: date | None = None
    """The last day on which they hold, where the sheet says."""
    issued: date | None = None
    """The sheet's date of issue (Stand)."""
    status: Status = "unstated"
    """Whether the sheet calls its prices provisional or final."""
    verdict: Verdict = "review"
    """How far the tariff can be trusted. `preisblatt check` makes it anew."""
    vat_rate: Number | None = None
    """VAT in percent, from the sheet's words or from its net and gross pairs."""
    upstream_included: bool | None = None
    """Whether the prices include the upstream networks."""
    statements: dict[str, Statement] = Field(default_factory=dict)
    """Where the sheet states `operator`, `code`, `valid_from`, `status` and `vat_rate`."""
    charges: list[Charge] = Field(default_factory=list)
    """The network charges."""
    fees: list[Fee] = Field(default_factory=list)
    """Prices for metering, devices and services."""
    concession_fees: list[ConcessionFee] = Field(default_factory=list)
    """The rates of the concession fee."""
    examples: list[Example] = Field(default_factory=list)
    """The sheet's worked examples."""
    findings: list[Finding] = Field(default_factory=list)
    """Failed checks, doubts and notes."""
    unread_tables: list[UnreadTable] = Field(default_factory=list)
    """Price tables that were seen and are not in the tariff."""
    source: Source | None = None
    """The document that it was read from."""
    further_sources: list[Source] = Field(default_factory=list)
    """The other documents, where the operator spreads one tariff over several files."""
    entries: list[Entry] = Field(default_factory=list)
    """Charges, fees and rates that a person has entered."""
    corrections: list[Correction] = Field(default_factory=list)
    """Values that a person has set."""
    acceptances: list[Acceptance] = Field(default_factory=list)
    """Findings that a person has judged."""

    @field_validator("format_version", mode="before")
    @classmethod
    def _migrated(cls, version: object) -> object:
        """Version 2 only adds fields, and their defaults mean what version 1 meant."""
        return FORMAT_VERSION if version == 1 else version

    @property
    def sources(self) -> list[Source]:
        """Every document that it was read from, the main one first."""
        return [source for source in (self.source, *self.further_sources) if source]

    @property
    def areas(self) -> list[str]:
        """The names of the network areas, in the sheet's order."""
        return list(dict.fromkeys(charge.area for charge in self.charges if charge.area))

    @property
    def document_id(self) -> str:
        """The SHA-256 of the source, or one made from all sources where there are several."""
        hashes = sorted(s.sha256 for s in (self.source, *self.further_sources) if s)
        if len(hashes) == 1:
            return hashes[0]
        return hashlib.sha256(" ".join(hashes).encode()).hexdigest()

    @property
    def open_findings(self) -> list[Finding]:
        """The findings that weigh on the verdict and that no person has accepted."""
        document = self.document_id
        accepted = {f for a in self.acceptances if a.document == document for f in a.findings}
        return [f for f in self.findings if f.severity != "note" and f.fingerprint not in accepted]

    @property
    def usable(self) -> bool:
        """The verdict is a trusted one, or a person has accepted all that stands against it."""
        if self.verdict in ("verified", "consistent"):
            return True
        return any(f.severity != "note" for f in self.findings) and not self.open_findings
