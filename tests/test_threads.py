"""The whole public API gives in eight threads what it gives in one."""

import gc
import inspect
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from pathlib import Path

import preisblatt
from tests.support.drawn import Pdf, file_of, picture_of
from tests.support.folders import ROOT, SAMPLES

THREADS = 8
FINAL = SAMPLES / "sheets" / "musterstadt-2026-final.pdf"
FAULTY = SAMPLES / "faulty" / "irrhausen-2026.pdf"
POINTS = SAMPLES / "portfolio" / "points.csv"


def use_everything(folder):
    """What each public function returns. All that is written lies in `folder`."""
    store, page = folder / "tariffs", folder / "review.html"
    sheets = [*sorted((SAMPLES / "sheets").iterdir()), folder.parent / "scan.png"]
    tariffs = [preisblatt.read(sheet, cross_check=sheet == FINAL) for sheet in sheets]
    preisblatt.save(tariffs[0], folder / "one.json")
    run = preisblatt.ingest([SAMPLES / "sheets", FAULTY], store, jobs=0)
    (faulty,) = (file for file, record in run.tariffs.items() if not record.usable)
    found = [
        tariffs,
        preisblatt.load(folder / "one.json"),
        preisblatt.explain(FINAL).tariff,
        preisblatt.tables(FINAL),
        [preisblatt.revalidate(tariff) for tariff in tariffs],
        [preisblatt.confirmed_shares(tariff) for tariff in tariffs],
        preisblatt.calculate(tariffs[1], kwh=24_000, meter="G4"),
        preisblatt.diff(tariffs[2], tariffs[1]),
        {name: frame.to_csv() for name, frame in preisblatt.to_frames(tariffs).items()},
        preisblatt.price_portfolio(store, POINTS).to_csv(),
        preisblatt.compare(store, on=date(2026, 6, 1), kwh=24_000),
        list(preisblatt.select(store)),
        preisblatt.coverage(store, 2026),
        preisblatt.diff_years(store, 2025, 2026),
        list(preisblatt.check([store])),
    ]
    preisblatt.report(store, page)
    found.append(page.read_text(encoding="utf-8").count("data-marks"))
    preisblatt.accept(faulty, reason="It is as printed.")
    preisblatt.correct(faulty, "valid_to", "2026-12-30", reason="The letter says so.")
    rates = {"concession_fees": [{"group": "special", "price": "0.03"}]}
    found.append(preisblatt.enter(faulty, rates, reason="It is the law.").tariff.concession_fees)
    preisblatt.withdraw(faulty, reason="It is void.")
    return repr(found).replace(str(folder), "")


def compare_threads(scratch):
    folders = [scratch / str(n) for n in range(THREADS + 1)]
    for folder in folders:
        folder.mkdir()
    thresholds = gc.get_threshold()
    sys.setswitchinterval(0.001)
    with ThreadPoolExecutor(THREADS) as pool:
        together = list(pool.map(use_everything, folders[1:]))
    assert together == [use_everything(folders[0])] * THREADS
    assert gc.get_threshold() == thresholds


def test_the_public_api_in_eight_threads(tmp_path):
    """In a process of its own, where the threads also race for every import."""
    picture = picture_of(Pdf().opening().slp().data(), (30, 300, 565, 580))
    (tmp_path / "scan.png").write_bytes(file_of(picture))
    command = [sys.executable, "-m", "tests.test_threads", tmp_path]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr


def test_no_public_function_is_left_out():
    public = (name for name in preisblatt.__all__ if inspect.isfunction(getattr(preisblatt, name)))
    source = inspect.getsource(use_everything)
    assert [name for name in public if f"preisblatt.{name}(" not in source] == []


if __name__ == "__main__":
    compare_threads(Path(sys.argv[1]))
