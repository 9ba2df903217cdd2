"""What the tables hold. Each row starts with its tariff and that tariff's verdict."""

from collections.abc import Callable, Iterable, Iterator

from preisblatt.errors import ExportError
from preisblatt.pricing import last_day
from preisblatt.pricing.bill import is_confirmed
from preisblatt.store.queries.holdings import tariff_name
from preisblatt.tariff import Tariff
from preisblatt.tariff.origin import Sourced
from preisblatt.writing.table import Column, Table

Record = dict[str, object]
"""One row by column name. A column that it lacks stays empty, and other keys are passed over."""

_QUANTITY = "kWh/year or kW"
_PRICE = "ct/kWh or €/kW/year"


def _tariffs(tariff: Tariff) -> Iterator[Record]:
    yield {
        "tariff": tariff_name(tariff),
        "issued": tariff.issued,
        "vat_rate": tariff.vat_rate,
        "upstream_included": tariff.upstream_included,
        "open_findings": len(tariff.open_findings),
        "source": [source.name for source in tariff.sources],
        "sha256": [source.sha256 for source in tariff.sources],
    }


def _tiers(tariff: Tariff) -> Iterator[Record]:
    for charge in tariff.charges:
        for number, tier in enumerate(charge.tiers, 1):
            yield dict(charge) | _sourced(tier, "price") | {"tier": number}
        if formula := charge.sigmoid:
            yield dict(charge) | _sourced(formula, "local", "transport")


def _fees(tariff: Tariff) -> Iterator[Record]:
    return (_sourced(fee, "price") for fee in tariff.fees)


def _concession_fees(tariff: Tariff) -> Iterator[Record]:
    return (_sourced(rate, "price") for rate in tariff.concession_fees)


def _findings(tariff: Tariff) -> Iterator[Record]:
    still_open = tariff.open_findings
    for finding in tariff.findings:
        accepted = None if finding.severity == "note" else finding not in still_open
        yield dict(finding) | {"accepted": accepted, "place": finding.place and str(finding.place)}


def _sourced(holder: Sourced, *prices: str) -> Record:
    """A model's fields, whether the sheet confirms its prices, and where they stand."""
    origins = [holder.origins.get(field) for field in prices]
    place = origins[0] and origins[0].place
    confirmed = all(map(is_confirmed, origins))
    return dict(holder) | {"confirmed": confirmed, "place": place and str(place)}


def _head(tariff: Tariff) -> Record:
    return {
        "operator": tariff.operator and tariff.operator.name,
        "slug": tariff.operator and tariff.operator.slug,
        "operator_code": tariff.operator and tariff.operator.code,
        "valid_from": tariff.valid_from,
        "last_day": last_day(tariff),
        "status": tariff.status,
        "verdict": tariff.verdict,
        "usable": tariff.usable,
    }


def _columns(names: str, **units: str) -> list[Column]:
    head = "operator slug valid_from last_day status verdict usable"
    return [Column(name, units.get(name, "")) for name in f"{head} {names} operator_code".split()]


TABLES: dict[str, tuple[list[Column], Callable[[Tariff], Iterator[Record]]]] = {
    "tiers": (
        _columns(
            "area customer quantity model tier name lower up_to covered quantity_unit base price "
            "price_unit top_continues local transport turning_point exponent confirmed place "
            "decimals",
            **dict.fromkeys(("lower", "up_to", "covered", "turning_point"), _QUANTITY),
            **dict.fromkeys(("price", "local", "transport"), _PRICE),
            base="€/year",
        ),
        _tiers,
    ),
    "fees": (
        _columns(
            "kind label price period customer area meter_from meter_to meter_types reading "
            "devices includes_reading surcharge special confirmed place left_out",
            price="€/period",
            meter_from="G",
            meter_to="G",
        ),
        _fees,
    ),
    "concession_fees": (
        _columns(
            "group price municipality inhabitants_above inhabitants_up_to area confirmed place",
            price="ct/kWh",
        ),
        _concession_fees,
    ),
    "findings": (_columns("severity accepted code message values place"), _findings),
    "tariffs": (
        _columns(
            "tariff issued vat_rate upstream_included open_findings source sha256", vat_rate="%"
        ),
        _tariffs,
    ),
}


def tidy_table(name: str, tariffs: Iterable[Tariff]) -> Table:
    """One of `TABLES`, for these tariffs."""
    if name not in TABLES:
        raise ExportError(f"table must be one of {', '.join(TABLES)}, not {name!r}")
    columns, records_of = TABLES[name]
    rows = []
    for tariff in tariffs:
        head = _head(tariff)
        for record in records_of(tariff):
            whole = record | head
            rows.append([_cell(whole.get(column.name)) for column in columns])
    return Table(name, columns, rows)


def _cell(value: object) -> object:
    return (", ".join(value) or None) if isinstance(value, list) else value
