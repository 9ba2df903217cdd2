import shutil
import zipfile

import pytest

from tests.support.review import FAULTY, HTML, TEXT, filed, marks_of, parsed, text_of


@pytest.fixture
def page(tmp_path):
    return tmp_path / "review.html"


@pytest.fixture
def store(tmp_path):
    return tmp_path / "tariffs"


@pytest.fixture
def sheet(cli, tmp_path, store):
    """A sheet that has been ingested from a folder of its own."""
    (tmp_path / "downloads").mkdir()
    copy = tmp_path / "downloads" / TEXT.name
    shutil.copy(TEXT, copy)
    assert cli("ingest", copy, "-o", store).status == 0
    return copy


@pytest.fixture
def archive(tmp_path):
    (tmp_path / "archive" / "2026").mkdir(parents=True)
    return tmp_path / "archive"


def shows_source(page):
    return [mark.text for mark in marks_of(parsed(page), "slp.energy.2.price")] == ["1,614"]


def badges(page):
    return [badge.text for badge in parsed(page).xpath("//*[@id='list']//*[@class='badge source']")]


def test_it_finds_the_source_where_it_was_ingested(cli, sheet, store, page):
    assert cli("report", store, "-o", page) == (0, f"{page}: 1 sheet\n", "")
    assert shows_source(page)
    assert badges(page) == []


def test_the_default_output(cli, sheet, store, page, monkeypatch):
    monkeypatch.chdir(page.parent)
    assert cli("report", store).status == 0
    assert shows_source(page)


def test_a_source_that_is_gone(cli, sheet, store, page):
    sheet.unlink()
    run = cli("report", store, "-o", page)
    assert run.status == 0
    assert f"{sheet} has moved, was deleted or cannot be read" in run.err
    assert "--sources" in text_of(parsed(page))
    assert badges(page) == ["source missing"]


def test_a_moved_source_is_found_under_any_name(cli, sheet, store, page, archive):
    moved = sheet.rename(archive / "2026" / "renamed")
    assert f"has moved to {moved}" in cli("report", store, "-o", page, "--sources", archive).err
    assert shows_source(page)
    assert badges(page) == ["source moved"]


def test_a_moved_source_is_found_in_an_archive(cli, sheet, store, page, archive):
    with zipfile.ZipFile(archive / "all.zip", "w") as packed:
        packed.write(sheet, "sheets/probetal.txt")
    sheet.unlink()
    assert "all.zip" in cli("report", store, "-o", page, "--sources", archive).err
    assert shows_source(page)


def test_a_changed_source_is_never_shown(cli, sheet, store, page):
    sheet.write_bytes(sheet.read_bytes().replace(b"1,614", b"9,876"))
    assert f"{sheet} has changed" in cli("report", store, "-o", page).err
    assert "9,876" not in text_of(parsed(page))
    assert badges(page) == ["source changed"]


def test_a_change_is_told_even_if_the_old_version_is_found(cli, sheet, store, page, archive):
    shutil.copy(sheet, archive)
    sheet.write_text("next year's sheet")
    assert "has changed" in cli("report", store, "-o", page, "--sources", archive).err
    assert shows_source(page)
    assert badges(page) == ["source changed"]


def test_a_damaged_tariff_heads_the_list_and_fails_the_run(cli, sheet, store, page):
    (store / "cut.json").write_text("{")
    run = cli("report", store, "-o", page)
    assert (run.status, run.err.count("\n")) == (1, 1)
    assert "cut.json: it is no valid JSON" in run.err
    assert parsed(page).xpath("//tr/@data-verdict") == ["unreadable", "verified"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["archive"], "archive: no tariff file was found"),
        (["gone.json"], "gone.json: No such file"),
        (["tariffs", "--sources", "gone"], "gone: it is no folder"),
        (["tariffs", "-o", "archive"], "archive: it is no regular file"),
        (["tariffs", "-o", "downloads/probetal-2026.txt/x"], "downloads/probetal-2026.txt/x: it"),
    ],
)
def test_bad_input_gets_one_line_and_no_page(
    cli, sheet, archive, page, monkeypatch, arguments, message
):
    monkeypatch.chdir(page.parent)
    run = cli("report", *arguments)
    assert (run.status, run.out, run.err.count("\n")) == (1, "", 1)
    assert run.err.startswith(message)
    assert not page.exists()


@pytest.mark.parametrize("name", [HTML.name, f"{HTML.stem}.json"])
def test_it_overwrites_neither_a_source_nor_a_tariff(cli, tmp_path, name):
    file = filed(tmp_path, HTML)
    before = (tmp_path / name).read_bytes()
    run = cli("report", file, "-o", tmp_path / name)
    assert run.status == 1
    assert "write to another file" in run.err
    assert (tmp_path / name).read_bytes() == before


def test_what_a_person_decided_is_on_the_page(cli, store, page):
    cli("ingest", FAULTY, "-o", store)
    [file] = store.glob("gaswerk-irrhausen/*.json")
    assert cli("correct", file, "fees.1.price", "13,50", "--reason", "erratum").status == 0
    assert cli("accept", file, "--reason", "the tables hold").status == 0
    assert cli("report", store, "-o", page).status == 0
    text = text_of(parsed(page))
    assert "sheet error accepted corrected" in text
    assert "accepted “the tables hold”" in text
    assert "fees.1.price was set to 13.50" in text
