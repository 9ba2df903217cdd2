"""Runs that are killed, interrupted, starved or doubled, with real worker processes."""

import errno
import os
import signal
import subprocess
import sys
import time
from itertools import count
from pathlib import Path

import pytest

from preisblatt.store import load
from preisblatt.store.opening.folder import open_store
from preisblatt.store.reading.jobs import Failure
from preisblatt.store.reading.pool import Pool
from tests.store.sheets import RLM, Desk, files_in, revised, sheet

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="they use Linux's limits")

FAULTS = Path(__file__).parent / "faults"
SHEETS = {
    "a": sheet(issued="01.10.2025"),
    "b": sheet(revised(), issued="01.12.2025"),
    "c": sheet(RLM),
    "d": sheet(start="01.01.2025"),
}
PATIENCE_SECONDS = 120


@pytest.fixture
def finished(tmp_path):
    """The store that an undisturbed run makes."""
    desk = Desk(tmp_path / "undisturbed")
    desk.take(**SHEETS)
    return files_in(desk.store)


@pytest.fixture
def desk(tmp_path):
    desk = Desk(tmp_path)
    for name, text in SHEETS.items():
        desk.put(f"{name}.txt", text)
    return desk


@pytest.fixture
def workers(tmp_path, monkeypatch):
    """Arms the faults, and gives the last sheet of each worker by its process id."""
    (folder := tmp_path / "pids").mkdir()
    monkeypatch.syspath_prepend(FAULTS)
    monkeypatch.setenv("PYTHONPATH", str(FAULTS), prepend=os.pathsep)
    monkeypatch.setenv("WORKER_PIDS", str(folder))
    return lambda: {int(path.name): path.read_text() for path in folder.iterdir()}


@pytest.fixture
def start(desk):
    """Starts `preisblatt ingest` on the desk, in a process group of its own."""
    runs = []

    def start(limit="true"):
        command = [sys.executable, "-m", "preisblatt", "ingest", desk.downloads, "-o", desk.store]
        run = subprocess.Popen(
            ["sh", "-c", f'{limit} && exec "$@"', "sh", *command, "--jobs", "2"],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
            # A test run in the background would hand down that Ctrl-C is ignored.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        runs.append(run)
        return run

    yield start
    for run in runs:
        with run:
            run.kill()


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def assert_whole(store):
    for path in (*store.rglob("*.json"), *store.glob(".preisblatt/readings/[!.]*")):
        assert load(path).charges


def test_a_sheet_that_crashes_or_exhausts_its_worker_fails_alone(desk, workers, finished):
    for fault in ("crash", "memory", "bug"):
        desk.put(f"b-{fault}.txt", fault)
    run = desk.ingest(jobs=2)
    assert {record.source.name: record.error for record in run.records if record.error} == {
        "b-bug.txt": "it ran into a fault in preisblatt (KeyError: 'tier')",
        "b-crash.txt": f"its worker crashed (signal {signal.SIGSEGV:d})",
        "b-memory.txt": "it ran out of memory; the limit for one sheet is 2048 MB",
    }
    assert files_in(desk.store) == finished
    assert not any(map(is_alive, workers()))
    retried = [record.source.name for record in desk.ingest().records if record.read]
    assert retried == ["b-bug.txt", "b-crash.txt", "b-memory.txt"]


def test_a_sheet_that_hangs_fails_alone(desk, workers, finished):
    desk.ingest()
    desk.put("hang.txt", "hang")
    run = desk.ingest(jobs=1, timeout=1.5)
    assert [record.error for record in run.records if record.error] == [
        "it took longer than the limit of 1.5 seconds for one sheet"
    ]
    assert files_in(desk.store) == finished
    assert not any(map(is_alive, workers()))


def test_the_job_after_one_that_hangs_gets_a_new_worker(monkeypatch):
    def naps():
        monkeypatch.setattr(pool, "_seconds", 0.1)
        yield 3600
        monkeypatch.setattr(pool, "_seconds", PATIENCE_SECONDS)
        yield 0

    with Pool(1, PATIENCE_SECONDS) as pool:
        results = dict(pool.run(time.sleep, naps()))
    assert isinstance(results.pop(3600), Failure)
    assert results == {0: None}


@pytest.mark.parametrize("how", ["kill", "ctrl-c"])
def test_a_stopped_run_leaves_no_worker_and_the_next_completes(desk, workers, start, finished, how):
    hang = desk.put("c-hang.txt", "hang")
    run = start()
    readings = desk.store / ".preisblatt/readings"
    wait_for(lambda: hang.name in workers().values() and len(list(readings.glob("[!.]*"))) == 4)
    if how == "kill":
        run.kill()
        assert run.wait() == -signal.SIGKILL
    else:
        os.killpg(run.pid, signal.SIGINT)
        assert (run.communicate()[1], run.returncode) == ("interrupted\n", 130)
    wait_for(lambda: not any(map(is_alive, workers())))
    assert_whole(desk.store)
    hang.unlink()
    assert not any(record.read for record in desk.ingest().records)
    assert files_in(desk.store) == finished


def stopped_at_each_write(tmp_path, stop):
    """Desks whose run, which supersedes and moves tariffs, was stopped; the last one's was not."""
    for moment in count():
        desk = Desk(tmp_path / str(moment))
        sha = desk.take(a=SHEETS["a"], d=SHEETS["d"])["d"].sha256
        desk.put("b.txt", SHEETS["b"])
        desk.decisions.write_text(
            f'[[correction]]\ndocument="{sha}"\npath="valid_from"\nvalue=2024-01-01\nreason="r"'
        )
        was_stopped = stop(desk, moment)
        yield desk
        if not was_stopped:
            return


def killed(desk, moment):
    """Kills a run just before or after it puts a file in place or removes one."""
    if pid := os.fork():
        return os.waitpid(pid, 0)[1] == signal.SIGKILL
    steps = count()

    def fatal(function):
        def call(*args, **options):
            if next(steps) == moment:
                os.kill(os.getpid(), signal.SIGKILL)
            return function(*args, **options)

        return call

    try:
        Path.replace, Path.unlink = fatal(Path.replace), fatal(Path.unlink)
        desk.ingest()
    finally:
        os._exit(0)


def out_of_space(desk, moment):
    writes = count()

    def fsync(_):
        if next(writes) >= moment:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        try:
            desk.ingest()
        except OSError as error:
            return error.errno == errno.ENOSPC
    return False


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("stop", [killed, out_of_space])
def test_a_run_can_be_stopped_at_any_write(tmp_path, stop):
    *stopped, undisturbed = stopped_at_each_write(tmp_path / "moments", stop)
    assert len(stopped) >= 5
    for desk in stopped:
        assert_whole(desk.store)
        assert len(desk.names()) >= 2
        assert not desk.ingest().failed
        assert files_in(desk.store) == files_in(undisturbed.store)


def test_a_worker_that_cannot_write_ends_the_run_with_one_line(desk, start, finished):
    run = start(limit="ulimit -f 2")
    (line,) = run.communicate()[1].splitlines()
    assert (run.returncode, line.endswith("File too large")) == (1, True)
    assert str(desk.store) in line
    assert_whole(desk.store)
    desk.ingest()
    assert files_in(desk.store) == finished


def test_two_runs_at_once_take_turns(desk, start, finished):
    with open_store(desk.store):
        runs = [start(), start()]
        assert all("waiting for another run" in run.stderr.readline() for run in runs)
        assert desk.names() == []
    outputs = [run.communicate()[0] for run in runs]
    assert [run.returncode for run in runs] == [0, 0]
    assert sorted("read in this run: 0" in output for output in outputs) == [False, True]
    assert files_in(desk.store) == finished


def test_a_huge_text_is_refused_under_a_cap_on_address_space(desk, start, finished):
    os.truncate(desk.put("huge.txt", sheet()), 180 * 1024**2)
    run = start(limit=f"ulimit -v {4 * 1024**2}")
    assert run.communicate()[1].endswith("it has 180.0 MB, and the limit for a sheet is 50 MB\n")
    assert files_in(desk.store) == finished
