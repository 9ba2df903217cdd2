"""The desk's actions, as its pages send them."""

import threading
from decimal import Decimal

import pytest

import preisblatt
from preisblatt.review.desk.form import form_of
from preisblatt.store import deciding, load
from preisblatt.store.decisions.file import load_decisions
from preisblatt.store.opening.folder import open_store
from tests.store import sheets
from tests.store.sheets import codes, files_in
from tests.support.desk import LETTER, STALE, TYPED_FEES, TYPENAU, UNREAD, Tab
from tests.support.review import FINAL, HTML, SIGMOID, TEXT, tariff_of

THIRD = sheets.slp("2,200", "2,000", "1,900")
TIERS = [{"up_to": "15 000", "base": "33,00", "price": "2,500"}, {"base": "78", "price": "2,2"}]


def kinds(office):
    return sorted(type(decision).__name__ for decision in load_decisions(office.decisions))


def tariffs_in(office):
    return {n: data for n, data in files_in(office.store).items() if n.endswith(".json")}


class TestQueue:
    def test_it_holds_what_waits_and_shrinks(self, queue):
        sound = sheets.sheet(operator="Gaswerk Heilstadt GmbH")
        first = queue(stale=STALE, fees=TYPENAU, letter=LETTER, sound=sound)
        assert list(first.waiting) == ["Gaswerk Typenau GmbH", sheets.OPERATOR, "letter.txt"]
        assert first.open("Probstadt").act("accept").json == {"url": first.waiting["letter.txt"]}
        assert list(queue().waiting) == ["Gaswerk Typenau GmbH", "letter.txt"]

    def test_a_refused_file_leaves_when_it_is_dismissed_deleted_or_replaced(self, office, queue):
        tab = queue(a=LETTER, b=LETTER * 2, c=LETTER * 3, sound=sheets.sheet()).open("a.txt")
        assert tab.act("accept").status_code == 422
        assert tab.act("withdraw").status_code == 200
        (office.downloads / "b.txt").unlink()
        office.put("c.txt", "Other words.")
        assert queue().waiting == {}
        tab.undo()
        assert list(queue().waiting) == ["a.txt"]

    def test_a_refused_file_becomes_a_tariff(self, office, queue):
        tab = queue(letter=LETTER).open("letter.txt")
        tab.form["particulars"] |= {"operator": sheets.OPERATOR, "valid_from": "1.1.2026"}
        tab.form["particulars"] |= {"status": "final", "vat_rate": "19"}
        tab.table("slp.energy")["rows"] = [{"base": "17,50", "price": "2,345"}]
        assert tab.act("save").json == {"url": "/"}
        assert preisblatt.calculate(office.tariff(), kwh=1000).network == Decimal("40.95")
        assert office.tariff().vat_rate == 19
        tab.undo()
        assert (list(queue().waiting), office.names()) == (["letter.txt"], [])

    def test_a_damaged_tariff_file_is_named(self, office, queue):
        first = queue(stale=STALE)
        office.current.write_text("{")
        answer = first.client.get(first.waiting[sheets.OPERATOR])
        assert answer.status_code == 422
        assert "2026-01-01.final.json: it is no valid JSON" in answer.text


class TestEntering:
    def test_a_trial_saves_nothing_and_shows_what_saving_gives(self, office, queue):
        tab, before = queue(unread=UNREAD).open("Probstadt"), files_in(office.store)
        tab.table("slp.energy")["rows"] = TIERS
        tried = tab.trial()
        assert "verified" in tried["checks"]
        assert "518,00" in tried["examples"]
        assert "<polyline" in tried["tables"][0]["plot"]
        assert files_in(office.store) == before
        tab.act("save", by="billing")
        [entry] = office.tariff().entries
        assert (office.tariff().verdict, entry.by) == ("verified", "billing")

    def test_only_what_has_changed_is_entered(self, office, queue):
        tab = queue(fees=TYPENAU).open("Typenau")
        tab.table("fees")["rows"] = [{}, *TYPED_FEES, {"price": " "}]
        tab.act("save")
        [entry] = load_decisions(office.decisions)
        assert entry.subjects == {"fees"}
        assert queue().waiting == {}

    def test_a_typing_slip_keeps_the_sheet_waiting(self, queue):
        tab = queue(fees=TYPENAU).open("Typenau")
        tab.table("fees")["rows"] = [TYPED_FEES[0] | {"price": "14,53"}, TYPED_FEES[1]]
        assert "which the sheet does not print" in tab.trial()["checks"]
        assert tab.act("save").json == {"url": tab.state["url"]}

    @pytest.mark.parametrize(
        ("row", "field", "words"),
        [
            ({"base": "78"}, "price", "Row 3, Price: is missing"),
            ({"price": "2,2x"}, "price", "is no number"),
            ({"up_to": "80.000", "price": "2"}, "up_to", "80.000 is ambiguous"),
        ],
    )
    def test_a_mistake_names_its_cell(self, office, queue, row, field, words):
        tab = queue(unread=UNREAD).open("Probstadt")
        tab.table("slp.energy")["rows"] = [TIERS[0], {}, row]
        mistake = tab.trial()["mistake"]
        assert (mistake["table"], mistake["row"], mistake["field"]) == (0, 2, field)
        assert words in mistake["message"]
        assert (tab.act("save").status_code, kinds(office)) == (422, [])

    def test_an_emptied_table_removes_its_charge(self, office, queue):
        tab = queue(whole=sheets.sheet(sheets.slp(), sheets.RLM)).open("Probstadt")
        tab.table("rlm.capacity")["rows"] = []
        assert "Missing: RLM capacity" in tab.trial()["checks"]
        tab.act("save")
        assert [charge.key for charge in office.tariff().charges] == ["slp.energy", "rlm.energy"]

    @pytest.mark.parametrize("sheet", [TEXT, HTML, SIGMOID, FINAL], ids=lambda sheet: sheet.name)
    def test_the_grid_loses_nothing_of_a_reading(self, office, queue, sheet):
        office.put(sheet.name, sheet.read_bytes())
        office.ingest()
        tab = queue().open("GmbH")
        for table in tab.form["tables"]:
            table["confirmed"] = True
        assert tab.act("save").status_code == 200
        entered, read = load(office.store / office.names()[0]), tariff_of(sheet)
        assert entered.entries
        assert (preisblatt.diff(read, entered).changes, entered.verdict) == ([], read.verdict)
        assert form_of(entered).tables[-2:] == form_of(read).tables[-2:]

    def test_a_table_goes_to_the_part_that_prints_it(self, office, queue):
        fees = sheets.sheet(sheets.METERING)
        tab = queue(slp=sheets.sheet(), fees=fees).open("Probstadt")
        assert len(tab.state["documents"]) == 2
        tab.table("fees")["rows"][1]["meter_to"] = "40"
        tried = tab.trial()
        assert (tried["findings"], len(tried["tables"][0]["cells"])) == ([], 3)
        tab.act("save")
        assert [fee.meter_to for fee in office.tariff().fees] == [6, 40]
        assert office.tariff().usable


class TestCorrecting:
    def test_a_value_is_set_though_the_sheet_is_gone(self, office, queue):
        queue(sheet=sheets.sheet(sheets.slp(), sheets.METERING))
        (office.downloads / "sheet.txt").unlink()
        tab = queue().open("Probstadt")
        tab.table("fees")["rows"][1]["price"] = "31,50"
        tried = tab.trial()
        assert "can only be corrected" in tried["mistake"]["message"]
        assert tried["corrections"] == 1
        tab.act("correct")
        assert (office.tariff().fees[1].price, kinds(office)) == (Decimal("31.50"), ["Correction"])

    def test_a_new_row_is_no_correction(self, queue):
        tab = queue(fees=TYPENAU).open("Typenau")
        tab.table("fees")["rows"] = TYPED_FEES
        assert (tab.trial()["corrections"], tab.act("correct").status_code) == (0, 422)

    def test_operator_date_and_status_move_the_file_and_move_back(self, office, queue):
        tab = queue(bare=sheets.sheet(operator=None, start=None, status="")).open("Unknown")
        before = tariffs_in(office)
        given = {"operator": sheets.OPERATOR, "valid_from": "01.01.2026", "status": "final"}
        tab.form["particulars"] |= given
        assert tab.trial()["findings"] == []
        tab.act("save")
        assert (office.names(), office.tariff().usable) == ([sheets.SLOT], True)
        assert tab.undo().json == {"url": tab.state["url"]}
        assert tariffs_in(office) == before

    def test_an_action_that_fails_halfway_leaves_nothing(self, office, queue):
        tab = queue(sheet=sheets.sheet(sheets.slp(), sheets.RLM)).open("Probstadt")
        before = tariffs_in(office)
        tab.table("slp.energy")["rows"][0]["price"] = "2,1"
        tab.table("rlm.energy")["rows"][1]["base"] = "5"
        assert "follows from the zones below" in tab.act("correct").json["error"]
        assert (tariffs_in(office), kinds(office)) == (before, [])


class TestWithdrawing:
    def test_a_copy_goes_with_its_original(self, office, queue):
        tab = queue(one=STALE, copy=STALE + "\n").open("Probstadt")
        tab.act("withdraw")
        assert office.names() == []
        tab.undo()
        assert (office.names(), kinds(office)) == ([sheets.SLOT], [])

    @pytest.mark.parametrize("side", [0, 1, 2])
    def test_one_of_three_rivals_is_chosen_whatever_their_copies(self, office, queue, side):
        texts = [sheets.sheet(prices) for prices in (sheets.slp(), sheets.revised(), THIRD)]
        copies = {
            f"{name}{n}": text + "\n" * n
            for name, text in zip("abc", texts, strict=True)
            for n in (0, 1)
        }
        tab = queue(**copies).open("Probstadt")
        offered = tab.page.xpath("//@data-choose")
        assert len(offered) == 3
        assert tab.act("choose", chosen=offered[side]).json == {"url": "/"}
        assert office.tariff().source.sha256 == offered[side]
        assert office.tariff().usable

    def test_a_rival_of_one_part_leaves_the_other_part(self, office, queue):
        rlm, revised = sheets.sheet(sheets.RLM), sheets.sheet(sheets.revised())
        tab = queue(slp=sheets.sheet(), rlm=rlm, revised=revised).open("Probstadt")
        chosen = tab.page.xpath("//@data-choose")[1]
        tab.act("choose", chosen=chosen)
        assert (len(office.tariff().charges), kinds(office)) == (3, ["Withdrawal"])
        assert chosen in [source.sha256 for source in office.tariff().sources]


class TestNoDecisionIsLost:
    def test_each_action_needs_a_reason(self, office, queue):
        tab = queue(stale=STALE).open("Probstadt")
        for verb in ("accept", "withdraw"):
            assert "a reason is needed" in tab.act(verb, reason=" ").json["error"]
        assert kinds(office) == []

    def test_two_tabs_on_different_tables_both_count(self, office, queue):
        first = queue(fees=TYPENAU)
        one, other = first.open("Typenau"), first.open("Typenau")
        one.table("fees")["rows"] = TYPED_FEES
        other.table("slp.energy")["top_continues"] = True
        assert [tab.act("save").status_code for tab in (one, other)] == [200, 200]
        tariff = load(office.store / office.names()[0])
        assert (len(tariff.fees), tariff.charges[0].top_continues) == (2, True)

    def test_a_tab_does_not_overwrite_a_table_that_it_has_not_seen(self, office, queue):
        first = queue(fees=TYPENAU)
        one, other = first.open("Typenau"), first.open("Typenau")
        one.table("fees")["rows"], other.table("fees")["rows"] = TYPED_FEES, TYPED_FEES[:1]
        assert [tab.act("save").status_code for tab in (one, other)] == [200, 409]
        assert kinds(office) == ["Entry"]

    def test_a_finding_that_was_not_shown_is_not_accepted(self, office, queue):
        tab = queue(stale=STALE).open("Probstadt")
        deciding.correct(office.current, "slp.energy.3.price", "17", reason="A slip.")
        assert (tab.act("accept").status_code, kinds(office)) == (409, ["Correction"])

    def test_nor_is_one_that_came_while_the_desk_waited(self, office, queue, monkeypatch):
        tab, accept = queue(stale=STALE).open("Probstadt"), deciding.accept

        def after_an_ingest(*args, **signature):
            office.take(rival=sheets.sheet(sheets.revised(), sheets.STALE_EXAMPLE))
            return accept(*args, **signature)

        monkeypatch.setattr(deciding, "accept", after_an_ingest)
        assert (tab.act("accept").status_code, kinds(office)) == (409, [])
        assert "rival_document" in codes(office.tariff())

    def test_a_rival_that_was_not_shown_is_not_withdrawn(self, office, queue):
        tab = queue(a=sheets.sheet(), b=sheets.sheet(sheets.revised())).open("Probstadt")
        office.take(c=sheets.sheet(THIRD))
        answer = tab.act("choose", chosen=tab.page.xpath("//@data-choose")[0])
        assert (answer.status_code, kinds(office)) == (409, [])

    def test_actions_wait_for_an_ingest_and_outlast_it(self, office, queue):
        first = queue(stale=STALE, fees=TYPENAU)
        one, other = first.open("Probstadt"), first.open("Typenau")
        other.table("fees")["rows"] = TYPED_FEES
        office.put("new.txt", sheets.sheet(operator="Gaswerk Neustadt GmbH"))
        jobs = (lambda: one.act("accept"), office.ingest, lambda: other.act("save"))
        threads = [threading.Thread(target=job) for job in jobs]
        with open_store(office.store):
            for thread in threads:
                thread.start()
            assert len(Tab(first.client).waiting) == 2
        for thread in threads:
            thread.join()
        assert kinds(office) == ["Acceptance", "Entry"]
        assert [load(office.store / name).usable for name in office.names()] == [True] * 3

    def test_an_undo_leaves_later_actions(self, office, queue):
        first = queue(stale=STALE, fees=TYPENAU)
        first.open("Probstadt").act("accept")
        first.open("Typenau").act("accept")
        assert first.client.post("/undo/1", json={}).status_code == 200
        assert list(queue().waiting) == [sheets.OPERATOR]
        assert "undone already" in first.client.post("/undo/1", json={}).json["error"]

    def test_an_earlier_reason_is_offered_but_not_filled_in(self, queue):
        first = queue(stale=STALE, fees=TYPENAU)
        first.open("Probstadt").act("accept", reason="Asked the operator.")
        state = first.open("Typenau").state
        assert state["reasons"]["accept"] == "Compared with the sheet."
        assert state["earlier"]["accept"] == ["Asked the operator."]
        assert state["earlier"]["withdraw"] == []


@pytest.mark.parametrize("content", [[], {}, {"reason": 1}, {"reason": "x", "edit": {"before": 1}}])
def test_a_malformed_request_is_refused_in_words(queue, content):
    tab = queue(stale=STALE).open("Probstadt")
    answer = tab.client.post(f"{tab.state['url']}/save", json=content)
    assert (answer.status_code, list(answer.json)) == (400, ["error"])
