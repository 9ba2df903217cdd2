"""Sheets that wait for a person, and a client that sends the desk what its pages send."""

import json
from copy import deepcopy

import lxml.html

from preisblatt.review.desk.app import create_app
from preisblatt.review.desk.guard import Guard
from tests.store import sheets
from tests.support.folders import SAMPLES

TYPENAU = (SAMPLES / "tutorial" / "typenau-2026.txt").read_text(encoding="utf-8")
TYPED_FEES = [
    {"kind": "operation", "period": "year", "meter_from": low, "meter_to": high, "price": price}
    for low, high, price in (("G 2,5", "6", "14,35"), ("10", "25", "38,60"))
]
# No word tells what its columns are, and two tiers are too few for arithmetic to tell.
UNREAD_ROWS = [
    ["Klasse", "Grenze", "Wert A", "Wert B"],
    ["K1", "15.000", "33,00", "2,500"],
    ["K2", "", "78,00", "2,200"],
]
EXAMPLE = "Ein Haushalt verbraucht 20.000 kWh und zahlt 78,00 € + 440,00 € = 518,00 €."
UNREAD = sheets.sheet(
    "Kunden ohne Leistungsmessung", "\n".join(map("\t".join, UNREAD_ROWS)), "Beispiel", EXAMPLE
)
STALE = sheets.sheet(sheets.slp(), sheets.STALE_EXAMPLE)
LETTER = "Sehr geehrte Damen und Herren, wir verlangen 2,345 und dazu 17,50.\n"
MARKUP = "\"'></script></style><b id=injected>{{ 7 * 7 }}</b><script>window.ran = 1</script>"
GUARD = Guard(8750, "the-key")
ORIGIN = "http://127.0.0.1:8750"


def client_of(store):
    """Its requests reach no socket."""
    app = create_app(store.resolve(), GUARD)
    app.config["SERVER_NAME"] = "127.0.0.1:8750"
    return app.test_client()


class Tab:
    """One open page of the desk."""

    def __init__(self, client, url="/"):
        answer = client.get(url)
        assert answer.status_code == 200, answer.text
        self.client, self.page = client, lxml.html.document_fromstring(answer.text)
        self.state = json.loads(self.page.get_element_by_id("state").text)
        self.form = deepcopy(self.state.get("form"))

    @property
    def waiting(self):
        return {a.text: a.get("href") for a in self.page.xpath("//tr[@data-open]//a")}

    def open(self, title):
        [link] = self.page.xpath("//tr//a[contains(., $title)]", title=title)
        return Tab(self.client, link.get("href"))

    def table(self, name):
        """By its layout, or as `slp.energy`."""
        tables = self.form["tables"]
        return next(t for t in tables if name in (t["layout"], f"{t['customer']}.{t['quantity']}"))

    @property
    def edit(self):
        return {"before": self.state["form"], "after": self.form}

    def trial(self):
        return self.client.post(f"{self.state['url']}/trial", json=self.edit).json

    def act(self, verb, reason="As the sheet says.", **content):
        if verb in ("save", "correct"):
            content["edit"] = self.edit
        else:
            is_on_findings = verb == "accept"
            content["seen"] = (
                self.state["preview"]["findings"] if is_on_findings else self.state["documents"]
            )
        return self.client.post(f"{self.state['url']}/{verb}", json={"reason": reason, **content})

    def undo(self):
        action = Tab(self.client).page.get_element_by_id("undo").get("data-undo")
        return self.client.post(f"/undo/{action}", json={})
