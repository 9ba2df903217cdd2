"""Where a German sentence ends, and where a full stop only shortens a word."""

import re

_STOP = re.compile(r"[.;!?] ")
_SENTENCE_END = re.compile(
    r"(?<=[\w)€%][\w)€%\"“][.;!?])(?<!\b[A-Za-z]{2}\.)(?<!\d\.) (?=[A-ZÄÖÜ§]|\(\d\) )"
    r"|(?:(?<= (?:an|ab|zu|um|es)\.)|(?<=/a\.)|(?<=kW\.)|(?<=,-\.)|(?<=--\.)) (?=[A-ZÄÖÜ(])"
    r"|(?:(?<=\d{4}\.)|(?<=\d,\d\d\.)) (?=[A-ZÄÖÜ])|(?<=[€%]\.) "
)
_ABBREVIATION = re.compile(
    r"\b(?:mio|mrd|inkl|zzgl|ggf|bzw|abs|gem|ziff|vorg|max|einschl|exkl|bspw|gesetzl|sonst|incl|\w{0,9}jährl|monatl|tägl|stündl|einw|elektron)\.$",
    re.IGNORECASE,
)


def sentences(text: str) -> list[tuple[int, str]]:
    """The sentences of a paragraph, each with its offset."""
    starts = [0]
    stops = _STOP.finditer(text) if ". " in text or "; " in text else ()
    for gap in filter(None, (_SENTENCE_END.match(text, stop.end() - 1) for stop in stops)):
        is_name = text.startswith(("GmbH", "mbH", "AG", "KG"), gap.end())
        if not is_name and not _ABBREVIATION.search(text[max(gap.start() - 10, 0) : gap.start()]):
            starts.append(gap.end())
    return [(a, text[a:b].rstrip()) for a, b in zip(starts, [*starts[1:], len(text)], strict=True)]
