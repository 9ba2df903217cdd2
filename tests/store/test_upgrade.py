"""A store of format version 1 opens whole, and its decisions outlast a new reading."""

import json
import shutil
import tomllib
from decimal import Decimal
from pathlib import Path

import pytest

from preisblatt.review import report
from preisblatt.store import check, correct, dumps, ingest, load, tariff_paths
from preisblatt.store.batch import run
from tests.store.sheets import files_in, is_within, sheet

# Made-up sheets and their store, as commit b707de2 wrote it. It is never generated anew.
VERSION_1 = Path(__file__).with_name("version-1")
AHLBRUNN, BIRKENFURT, CRONAU = (
    f"tariffs/{slug}/2026-01-01.final.json"
    for slug in ("stadtwerke-ahlbrunn", "gaswerk-birkenfurt", "cronau")
)
DECISIONS = Path("tariffs/decisions.toml")
METERING = [(14, "12.00"), (14, "4.00"), (15, "30.00"), (15, "12.00")]
DEVICES = [(30, "95.00"), (31, "90.00")]


@pytest.fixture(autouse=True)
def old_store(tmp_path, monkeypatch):
    shutil.copytree(VERSION_1, tmp_path / "work")
    monkeypatch.chdir(tmp_path / "work")


def read_anew(paths="sheets"):
    return ingest(paths, "tariffs", operators="operators", jobs=0)


def passed():
    return [result.passed for result in check(["tariffs"])]


def prices(tariff, *kinds):
    fees = (fee for fee in tariff.fees if fee.kind in kinds)
    return [(fee.origins["price"].place.line, str(fee.price)) for fee in fees]


def assert_decisions_hold():
    assert passed() == [True] * 3
    tariff, cronau = load(AHLBRUNN), load(CRONAU)
    assert prices(tariff, "operation", "reading") == METERING
    assert prices(tariff, "device")[1:] == DEVICES
    assert (36, "55.00") in prices(tariff, "service", "other")
    assert cronau.charges[0].tiers[1].price == Decimal("1.800")
    assert (str(cronau.valid_to), cronau.source.parser) == ("2026-06-30", "cronau")


class TestBeforeTheSheetsAreReadAnew:
    @pytest.mark.parametrize("file", [AHLBRUNN, BIRKENFURT, CRONAU])
    def test_a_file_loses_nothing(self, file):
        stored = json.loads(Path(file).read_bytes())
        assert stored.pop("format_version") == 1
        assert is_within(stored, json.loads(dumps(load(file))))

    def test_the_decisions_hold(self):
        assert_decisions_hold()

    def test_all_of_it_is_exported_and_reported(self, cli):
        assert len(json.loads(cli("export", "tariffs", "--format", "json").out)) == 3
        written = report(["tariffs"], "review.html")
        assert (written.errors, written.warnings) == ([], [])

    def test_another_sheet_leaves_the_old_files_alone(self):
        old = [*tariff_paths(["tariffs"]), DECISIONS]
        before = [path.read_bytes() for path in old]
        Path("other.txt").write_text(sheet(), encoding="utf-8")
        read_anew("other.txt")
        assert [path.read_bytes() for path in old] == before

    def test_a_correction_made_now_outlasts_the_new_reading(self):
        correct(AHLBRUNN, "fees.9.price", "91,00", reason="The modem too.")
        read_anew()
        assert prices(load(AHLBRUNN), "device")[1:] == [(30, "95.00"), (31, "91.00")]


class TestAfterTheSheetsAreReadAnew:
    def test_the_decisions_hold_though_fees_and_findings_have_changed(self):
        old = {file: load(file) for file in (AHLBRUNN, BIRKENFURT)}
        read_anew()
        assert_decisions_hold()
        assert json.loads(Path(AHLBRUNN).read_bytes())["format_version"] == 2
        # The modem now has the data logger's number, and was printed with the same price.
        assert (old[AHLBRUNN].fees[7].label, load(AHLBRUNN).fees[7].label) == (
            "Datenlogger",
            "Modem",
        )
        before, now = ({f.code for f in t.findings} for t in (old[BIRKENFURT], load(BIRKENFURT)))
        assert (before - now, now - before) == ({"table_not_found"}, {"price_not_understood"})

    def test_the_file_keeps_its_entries_and_comments(self):
        before = tomllib.loads(DECISIONS.read_text("utf-8"))
        read_anew()
        text = DECISIONS.read_text("utf-8")
        after = tomllib.loads(text)
        assert "# Typed in, so it does not say what the sheet read as.\n[[correction]]" in text
        assert [(c["path"], c.get("figure"), c["was"]) for c in after["correction"]] == [
            ("fees.7.price", "line 30", "90.00"),
            ("fees.2.price", "line 14, 2 of 2", "12.00"),
            ("slp.energy.2.price", "line 9", "1.300"),
            ("valid_to", None, "none"),
            ("fees.9.price", "line 36", "50.00"),
        ]
        for kind, renewed in (("acceptance", "findings"), ("correction", "path")):
            for entry in before[kind]:
                del entry[renewed]
        assert is_within(before, after)

    def test_an_acceptance_does_not_pass_to_the_fee_that_took_the_number(self):
        accepted = load(AHLBRUNN).findings[0]
        read_anew()
        tariff = correct(AHLBRUNN, "fees.8.price", "95,00", reason="The modem too.").tariff
        assert [(f.message, f.place.line) for f in tariff.open_findings] == [(accepted.message, 31)]
        assert prices(tariff, "device")[1:] == [(30, "95.00"), (31, "95.00")]

    def test_a_new_correction_replaces_the_old_one_of_its_figure(self):
        read_anew()
        tariff = correct(AHLBRUNN, "fees.7.price", "96,00", reason="It costs more yet.").tariff
        assert prices(tariff, "device")[1:] == [(30, "96.00"), (31, "90.00")]
        assert "The data logger costs more." not in DECISIONS.read_text("utf-8")

    def test_an_entry_may_be_typed_in_for_a_path_that_became_free(self):
        read_anew()
        entry = {"document": load(AHLBRUNN).document_id, "path": "fees.8.price", "value": "91"}
        lines = (f'{key} = "{value}"\n' for key, value in (entry | {"reason": "Modem."}).items())
        with DECISIONS.open("a", encoding="utf-8") as file:
            file.writelines(["\n[[correction]]\n", *lines])
        read_anew()
        assert prices(load(AHLBRUNN), "device")[1:] == [(30, "95.00"), (31, "91")]

    def test_a_deleted_acceptance_does_not_come_back(self):
        DECISIONS.write_text(DECISIONS.read_text("utf-8").rpartition("[[acceptance]]")[0], "utf-8")
        read_anew()
        assert passed() == [True, False, True]

    def test_a_second_run_changes_nothing(self):
        read_anew()
        before = files_in(Path("tariffs"))
        read_anew()
        assert files_in(Path("tariffs")) == before

    def test_each_further_reading_keeps_them(self):
        read_anew()
        with Path("operators/cronau.toml").open("a", encoding="utf-8") as file:
            file.write('\n[wordings]\n"Transportsatz" = "Arbeitspreis"\n')
        before = DECISIONS.read_bytes()
        read_anew()
        assert_decisions_hold()
        assert DECISIONS.read_bytes() == before

    @pytest.mark.parametrize("step", ["note_locations", "publish"])
    def test_a_run_that_was_stopped_is_completed(self, step, monkeypatch):
        def stop(*_):
            raise KeyboardInterrupt

        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(run._Run, step, stop)
            read_anew()
        read_anew()
        assert_decisions_hold()

    @pytest.mark.parametrize(
        "lost", [[".preisblatt/catalog"], [".preisblatt"], [".preisblatt", "decisions.toml"]]
    )
    def test_a_store_that_was_copied_in_part(self, lost):
        for path in (Path("tariffs", name) for name in lost):
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        read_anew()
        assert_decisions_hold()


class TestAFileThatANewCheckFlags:
    ADVICE = "run `preisblatt ingest` on its sheet to read it anew"

    @pytest.fixture(autouse=True)
    def lost_row(self, old_store):
        """As if the old reading had lost the smallest meters, which no check of its time saw."""
        stored = json.loads(Path(CRONAU).read_bytes())
        del stored["fees"][0]
        Path(CRONAU).write_text(json.dumps(stored), "utf-8")

    def test_check_gives_the_next_step(self, cli):
        result = cli("check", "tariffs", "--junit", "results.xml")
        assert (result.status, result.out.count(self.ADVICE)) == (1, 1)
        assert self.ADVICE in Path("results.xml").read_text("utf-8")
        assert self.ADVICE in json.loads(cli("check", CRONAU, "--json").out)[0]["advice"]

    def test_so_do_calc_export_and_the_review_page(self, cli):
        assert self.ADVICE in cli("calc", CRONAU, "--kwh", 20_000).err
        assert self.ADVICE in cli("export", "tariffs", "--format", "json").err
        page = report([CRONAU], "review.html").page.read_text("utf-8")
        assert self.ADVICE.replace("`", "") in page

    def test_the_step_helps(self):
        read_anew()
        assert_decisions_hold()

    def test_an_edited_price_gets_no_such_advice(self):
        text = Path(CRONAU).read_text("utf-8")
        Path(CRONAU).write_text(text.replace('"price": "2.000"', '"price": "2.100"'), "utf-8")
        assert [(result.passed, result.advice) for result in check([CRONAU])] == [(False, None)]
