"""Runs the three readers of network charges over a sheet."""

from itertools import groupby

from preisblatt.extract import Table
from preisblatt.normalize.account import NotUnderstoodError
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.normalize.collect.figures import Seen
from preisblatt.normalize.propose.candidate import Candidate
from preisblatt.normalize.propose.formula import parameters_in_formulas
from preisblatt.normalize.propose.sigmoid import parameters_in, sigmoid_charges
from preisblatt.normalize.propose.tiers.found import searched_tiers
from preisblatt.normalize.propose.tiers.table import table_tiers
from preisblatt.normalize.propose.tiers.worded import worded_tiers
from preisblatt.tariff import CONCESSION_CEILINGS
from preisblatt.vocabulary import fold, says


def from_table(setting: Setting) -> list[Candidate]:
    """The charges that a table's columns give. Where they give none, its account says why."""
    is_concession = setting.topic == "concession" and not says("column.price", setting.header)
    holds = setting.rule.holds or ("concession" if is_concession else "charge")
    if not isinstance(setting.placed.block, Table) or holds != "charge":
        return []
    if (
        _is_metering(setting)
        and not setting.rule.holds
        and not says("unit.measure", _words(setting))
    ):
        return []
    try:
        return _dealt_to_areas(table_tiers(setting.placed.block, setting), setting)
    except NotUnderstoodError as error:
        setting.account.reasons.append(str(error))
        return []


def _dealt_to_areas(found: list[Candidate], setting: Setting) -> list[Candidate]:
    """Under a line that names two areas, tables that stand side by side are theirs in turn."""
    texts = (setting.placed.previous, *(heading.text for heading in setting.placed.earlier))
    areas = next(filter(None, map(setting.sheet.areas.listed_in, texts)), [])
    if len(areas) == len(found) > 1 and len({each.charge.key for each in found}) == 1:
        for each, area in zip(found, areas, strict=True):
            each.charge.area = area
    return found


def from_formulas(settings: list[Setting], figures: list[Seen]) -> list[Candidate]:
    """The sigmoid charges. A sheet that derives tables from one may name a parameter or two."""
    if not settings or not says("sigmoid.formula", settings[0].sheet.text):
        return []
    usable = (s for s in settings if s.rule.holds in (None, "charge") and not _is_metering(s))
    parameters = [parameter for setting in usable for parameter in parameters_in(setting)]
    # Beside a table with the exponent and the turning point, other tables only look like one.
    whole = {p.item.setting for p in parameters if p.name == "exponent"}
    whole &= {p.item.setting for p in parameters if p.name == "turning_point"}
    told = whole | {p.item.setting for p in parameters if p.name in ("local", "transport")}
    parameters = [p for p in parameters if not whole or p.item.setting in told]
    if inline := list(parameters_in_formulas(figures)):
        written = {parameter.item.setting for parameter in inline}
        parameters = [p for p in parameters if p.item.setting not in written] + inline
    try:
        return list(sigmoid_charges(parameters)) if len({p.name for p in parameters}) > 2 else []
    except NotUnderstoodError as error:
        for setting in {parameter.item.setting for parameter in parameters}:
            setting.account.reasons.append(str(error))
        return []


def _is_metering(setting: Setting) -> bool:
    """A table of fees may have letters for labels too."""
    return setting.topic == "metering" and not says("sigmoid.parameter", _words(setting))


def _words(setting: Setting) -> str:
    cells = (cell for row in setting.account.rows for cell in row)
    return setting.placed.folded or fold(" ".join(cells))


def from_arithmetic(figures: list[Seen], others: list[Candidate]) -> list[Candidate]:
    """The charges that the search finds. It skips a block of which nothing is left open."""
    confirmed = {key for other in others if not other.failures for key in other.accounted}
    unsettled = {
        f.setting for f in figures if f.is_price and f.value and f.entry.key not in confirmed
    }
    settled = {other.setting for other in others} - unsettled
    runs: list[list[Seen]] = [[]]
    section = ""
    for setting, own in groupby(figures, lambda figure: figure.setting):
        before, section = section, _section(setting) or section
        if setting in settled or section != before:
            runs.append([])
        runs[-1] += [] if setting in settled else (f for f in own if not _is_concession_row(f))
    return [found for run in runs for read in (worded_tiers, searched_tiers) for found in read(run)]


def _is_concession_row(figure: Seen) -> bool:
    """In a long list of prices, two concession rates may add up like zones by chance."""
    is_rate = figure.is_price and figure.value < 1 and says("concession.group", figure.row)
    return is_rate and any(figure.value in rates for rates in CONCESSION_CEILINGS.values())


def _section(setting: Setting) -> str:
    """The nearest heading that names a topic or a class. Each tier may have a lesser one."""
    named = (h.folded for h in setting.placed.earlier if says("topic.section", h.folded))
    return next(named, "")
