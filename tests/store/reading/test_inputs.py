import hashlib
import os
import zipfile

import pytest

from preisblatt.errors import SheetError
from preisblatt.store import ingest, limits, read_location, source_locations
from tests.store.sheets import SLOT, files_in, sheet, zipped

MEGABYTE = 1024 * 1024


def errors(run):
    return {record.source.name: record.error for record in run.records if record.error}


def test_folders_are_read_at_any_depth_without_their_litter(desk):
    desk.put("a/b/c/SHEET.PDF", sheet())
    for litter in (".DS_Store", "Thumbs.db", "~$book.xlsx", "__MACOSX/x", ".git/config"):
        desk.put(litter, b"\0")
    (desk.downloads / "a/loop").symlink_to(desk.downloads)
    (record,) = desk.ingest(desk.downloads, desk.downloads / "a").records
    assert (record.source.name, record.verdict) == ("SHEET.PDF", "consistent")


@pytest.mark.parametrize("store", ["tariffs", "."])
def test_a_store_among_the_downloads_is_no_input(desk, store):
    desk.put("a.txt", sheet())
    for _ in range(2):
        run = ingest(desk.downloads, desk.downloads / store, jobs=0)
    assert [record.source.name for record in run.records] == ["a.txt"]


def test_a_companion_file_is_skipped_unless_it_is_named(desk):
    notes = desk.put("notes.json", "{}")
    assert [(r.outcome, desk.ingest().failed) for r in desk.ingest().records] == [
        ("skipped", False)
    ]
    assert desk.ingest(notes).failed


def test_what_is_no_file_is_refused_by_name(desk):
    os.mkfifo(desk.downloads / "pipe")
    (desk.downloads / "empty").mkdir()
    names = ("pipe", "empty", "absent")
    assert errors(desk.ingest(*(desk.downloads / name for name in names))) == {
        "pipe": "it is no regular file",
        "empty": "the folder holds no file to read",
        "absent": "No such file or directory",
    }


def test_a_name_that_is_no_utf8_is_read_once_and_found_again(desk):
    path = desk.put(os.fsdecode(b"gr\xfcn.txt"), sheet())
    assert [desk.ingest().records[0].read for _ in range(2)] == [True, False]
    assert [location.path for location in source_locations(desk.current).values()] == [path]


def test_a_source_is_found_again_inside_archives(desk):
    inner = zipped({"gas/a.txt": sheet()})
    archive = desk.put("all.dat", zipped({"inner.zip": inner}))
    desk.ingest()
    ((sha, location),) = source_locations(desk.current).items()
    assert str(location) == f"{archive}!inner.zip!gas/a.txt"
    assert hashlib.sha256(read_location(location)).hexdigest() == sha
    assert desk.tariff().source.name == "a.txt"
    assert all(str(desk.downloads).encode() not in data for data in files_in(desk.store).values())

    desk.put("all.dat", zipped({"other.txt": "x"}))
    with pytest.raises(SheetError, match="holds no such file"):
        read_location(location)


def test_a_moved_source_is_found_at_its_new_place(desk):
    old = desk.put("a.txt", sheet())
    desk.ingest()
    before = desk.current.read_bytes()
    new = old.rename(old.with_name("b.txt"))
    assert not desk.ingest().records[0].read
    assert [location.path for location in source_locations(desk.current).values()] == [new]
    assert desk.current.read_bytes() == before


def test_no_name_leads_out_of_the_store(desk, tmp_path):
    names = ("../../up.txt", f"{tmp_path}/absolute.txt", "..\\..\\back.txt")
    members = {name: sheet(start=f"01.01.202{n}") for n, name in enumerate(names)}
    members["x.txt"] = sheet(operator="Stadtwerke ../../Oben GmbH")
    desk.put("a.zip", zipped(members))
    assert len(desk.ingest().tariffs) == 4
    outside = [name for name in files_in(tmp_path) if not name.startswith("tariffs/")]
    assert outside == ["downloads/a.zip"]


def test_a_bad_member_fails_alone(desk):
    data = zipped({"bad.txt": "A" * 50, "good.txt": sheet()}, zipfile.ZIP_STORED)
    desk.put("a.zip", data.replace(b"AAAA", b"BBBB", 1))
    desk.put("cut.zip", data[:60])
    desk.put("empty.zip", zipped({}))
    desk.put("lzma.zip", zipped({"lzma.txt": sheet()}, zipfile.ZIP_LZMA))
    locked = bytearray(zipped({"locked.txt": sheet()}))
    locked[locked.index(b"PK\x01\x02") + 8] |= 1
    desk.put("locked.zip", bytes(locked))
    found = errors(desk.ingest())
    causes = {
        "bad.txt": "Bad CRC",
        "cut.zip": "is damaged",
        "empty.zip": "holds no file",
        "lzma.txt": "other than deflate",
        "locked.txt": "encrypted",
    }
    assert found.keys() == causes.keys()
    assert all(cause in found[name] for name, cause in causes.items())
    assert desk.names() == [SLOT]


def test_a_workbook_is_one_document_and_no_archive(desk):
    desk.put("a.zip", zipped({"b.docx": zipped({"[Content_Types].xml": "", "word/a.xml": ""})}))
    assert [record.source.name for record in desk.ingest().records] == ["b.docx"]


def test_an_archive_bomb_is_refused_before_it_is_unpacked(desk):
    desk.put("bomb.zip", zipped(dict.fromkeys("abc", bytes(40 * MEGABYTE))))
    assert errors(desk.ingest()) == {
        "bomb.zip": "it unpacks to 120 MB, and the limit for an archive of its size is 100 MB"
    }


def test_archives_within_an_archive_share_its_limits(desk, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 3 * MEGABYTE)
    inner = zipped({"zeros": bytes(2 * MEGABYTE)})
    desk.put("outer.zip", zipped({"1.zip": inner, "2.zip": inner}))
    assert "is 3 MB" in errors(desk.ingest())["2.zip"]


def test_a_member_that_understates_its_size_is_not_unpacked_further(desk):
    data = bytearray(zipped({"liar": bytes(MEGABYTE)}))
    size = data.index(b"PK\x01\x02") + 24
    data[size : size + 4] = (10).to_bytes(4, "little")
    desk.put("a.zip", bytes(data))
    assert "is damaged" in errors(desk.ingest())["liar"]


def test_each_limit_is_named(desk):
    data = sheet()
    for depth in range(limits.MAX_ARCHIVE_DEPTH + 1):
        data = zipped({f"{depth}.zip": data})
    desk.put("deep.zip", data)
    many = dict.fromkeys(map(str, range(limits.MAX_ARCHIVE_MEMBERS + 1)), "")
    desk.put("many.zip", zipped(many, zipfile.ZIP_STORED))
    desk.put("member.zip", zipped({"big.txt": bytes(51 * MEGABYTE)}))
    os.truncate(desk.put("huge.zip", zipped({})), limits.MAX_ARCHIVE_BYTES + MEGABYTE)
    assert errors(desk.ingest()) == {
        "1.zip": "it is past the limit of 3 archives within each other",
        "many.zip": "it is past the limit of 20000 files in an archive",
        "big.txt": "it has 51.0 MB, and the limit for a file in an archive is 50 MB",
        "huge.zip": "it has 2049.0 MB, and the limit for an archive is 2048 MB",
    }
