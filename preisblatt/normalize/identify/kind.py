"""Tells gas network sheets from their look-alikes."""

from preisblatt.vocabulary import pattern, says

# A network sheet mentions these things in passing; a look-alike uses this many of their words.
MIN_CUES = 3
LOOK_ALIKES = {
    "electricity": "an electricity price sheet",
    "transmission": "a transmission operator's capacity tariff",
    "retail": "a retail gas tariff (Grundversorgung or a supply contract)",
    "water_or_heat": "a price sheet for water or district heating",
}
MAX_ERROR_PAGE_LENGTH = 2000


def _cues(kind: str, folded: str) -> int:
    return len(set(pattern(f"document.{kind}").findall(folded)))


def what_else(
    folded: str, *, has_charges: bool, has_meter_sizes: bool, is_web_page: bool
) -> str | None:
    """What a document seems to be, if it is no gas network price sheet."""
    network = _cues("network", folded)
    gas = folded.count("gas") + has_meter_sizes * MIN_CUES
    electricity = len(pattern("document.electricity").findall(folded))
    if electricity > gas and (_cues("electricity", folded) >= MIN_CUES or not gas):
        return LOOK_ALIKES["electricity"]
    if _cues("transmission", folded) >= MIN_CUES and not (
        has_charges and says("customer.slp", folded)
    ):
        return LOOK_ALIKES["transmission"]
    retail = _cues("retail", folded)
    if retail and (
        not network
        or (retail >= MIN_CUES and not says("document.network_title", folded))
        or retail > network + 1
    ):
        return LOOK_ALIKES["retail"]
    if has_charges and (network or says("customer.rlm", folded) or says("customer.slp", folded)):
        return None
    if gas and network:
        return (
            None
            if has_meter_sizes or says("column.price", folded) or says("topic.network", folded)
            else "a text without prices"
        )
    if says("document.water_or_heat", folded):
        return LOOK_ALIKES["water_or_heat"]
    if is_web_page and says("document.web_error", folded) and len(folded) < MAX_ERROR_PAGE_LENGTH:
        return "a web server's error page; download the sheet again"
    if has_meter_sizes and says("topic.metering", folded):
        return None
    return "a price list that names no network use" if has_charges else "an unrelated document"
