"""The results of `check` as JUnit XML, which CI systems show as tests."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from preisblatt.store.queries.checking import Checked

SUITE = "preisblatt check"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def junit_xml(results: Sequence[Checked]) -> bytes:
    """One test case for each file: an error if it cannot be loaded, a failure if it fails."""
    errors = sum(bool(result.error) for result in results)
    failures = sum(not result.passed for result in results) - errors
    counts = {"tests": str(len(results)), "failures": str(failures), "errors": str(errors)}
    suites = Element("testsuites", counts)
    suite = SubElement(suites, "testsuite", {"name": SUITE, **counts})
    suite.extend([_case(result) for result in results])
    indent(suites)
    document: bytes = tostring(suites, encoding="utf-8", xml_declaration=True)
    return document + b"\n"


def _case(result: Checked) -> Element:
    case = Element(
        "testcase", classname=_text(result.path.parent.name), name=_text(result.path.as_posix())
    )
    if result.error:
        SubElement(case, "error", message=_text(result.error))
        return case
    if causes := [*(finding.message for finding in result.open_findings), *result.faults]:
        failure = SubElement(case, "failure", type=str(result.verdict), message=_text(causes[0]))
        failure.text = _text("\n".join(filter(None, (*causes, result.advice))))
    lines = [
        f"verdict: {result.verdict}",
        f"confirmed: {result.confirmed_prices} network prices, {result.confirmed_fees} fees",
        *(f"accepted: {finding.message}" for finding in result.accepted_findings),
        *(f"note: {finding.message}" for finding in result.notes),
    ]
    SubElement(case, "system-out").text = _text("\n".join(lines))
    return case


def _text(text: str) -> str:
    """XML has no way to write most control characters, so they are spelled out."""
    return _NOT_IN_XML.sub(lambda match: match[0].encode("unicode_escape").decode(), text)
