import errno
import os

import pytest

from preisblatt.errors import TariffFileError
from preisblatt.store import dumps, load, save, tariff_paths, write_atomically
from tests.store.sheets import sheet


def test_a_saved_tariff_loads_to_the_same_text(desk, tmp_path):
    desk.take(a=sheet())
    save(desk.tariff(), tmp_path / "copy.json")
    assert dumps(load(tmp_path / "copy.json")).encode() == desk.current.read_bytes()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_tariff_file_loads_as_an_editor_saves_it(desk, encoding):
    desk.take(a=sheet())
    tariff = desk.tariff()
    desk.current.write_bytes(dumps(tariff).replace("\n", "\r\n").encode(encoding))
    assert desk.tariff() == tariff


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"format_version": 1, "charges": [', "it is no valid JSON"),
        ("[" * 100_000, "it is no valid JSON"),
        ("", "the file is empty"),
        ("[]", "it has no format_version"),
        ('{"format_version": 3}', "format version 3.*up to 2; upgrade preisblatt"),
        ('{"format_version": 1, "fees": [{"price": "x"}]}', "damaged: fees.0.price"),
    ],
    ids=["cut", "deep", "empty", "other", "newer", "value"],
)
def test_a_bad_tariff_file_is_named_with_its_cause(tmp_path, content, cause):
    (tmp_path / "bad.json").write_text(content)
    with pytest.raises(TariffFileError, match=f"bad.json: .*{cause}"):
        load(tmp_path / "bad.json")


def test_a_failed_write_names_the_file_and_leaves_it_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "a.json"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"a\.json"):
        write_atomically(path, b"new")
    assert [(p.name, p.read_bytes()) for p in tmp_path.iterdir()] == [("a.json", b"old")]


def test_hidden_folders_and_schemas_hold_no_tariffs(tmp_path):
    for name in ("a/1.json", "a/.superseded/2.json", "tariff.schema.json"):
        write_atomically(tmp_path / name, b"{}")
    assert tariff_paths([tmp_path, tmp_path / "a"]) == [tmp_path / "a/1.json"]
