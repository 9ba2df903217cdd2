"""The desk and `report` on a year's store: 700 tariffs, of which a tenth or more wait for a person.

python -m benchmarks.desk [COUNT] [FOLDER]

It starts `preisblatt review`, and works through the whole queue over HTTP as the browser does. Each
sheet gets all its tables entered, and what is then open is accepted; each tenth is first withdrawn
and given another date, and both are undone. So `decisions.toml` and the lessons grow as in a long
afternoon. Times are by the wall clock, and by the CPU time of the server, as Linux reports it.
FOLDER keeps the sheets and their store for the next run.
"""

import json
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from copy import deepcopy
from itertools import product
from pathlib import Path
from statistics import median
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from preisblatt.store import ingest
from tests.support.folders import SAMPLES
from tests.support.generator import write_sheet

SHEETS_IN_A_YEAR = 700
ONE_WAITS_IN = 10
DOUBTFUL = SAMPLES / "tutorial" / "typenau-2026.txt"
FEES = [
    {"kind": "operation", "period": "year", "meter_from": low, "meter_to": high, "price": price}
    for low, high, price in (("2,5", "6", "14,35"), ("10", "25", "38,60"))
]
COMMAND = [sys.executable, "-m", "preisblatt"]


def make_store(count, folder):
    """Generated PDFs, and under other names a sheet whose fees nobody can place unaided."""
    sheets, waiting = folder / "sheets", count // ONE_WAITS_IN
    with ProcessPoolExecutor() as pool:
        list(pool.map(write_sheet, range(count - waiting), [sheets] * count))
    syllables = ("Ob", "Ul", "Ram", "Sig", "Tut", "Wol", "Zan", "Quer", "Lib", "Hep")
    names = (f"{a}{b.lower()}{c.lower()}au" for a, b, c in product(syllables, repeat=3))
    for _, name in zip(range(waiting), names, strict=False):
        text = DOUBTFUL.read_text(encoding="utf-8").replace("Typenau", name)
        (sheets / f"{name}.txt").write_text(text, encoding="utf-8")
    ingest(sheets, folder / "store")


class Browser:
    """Sends the desk's requests, and keeps their times."""

    def __init__(self, server):
        self.address = server.stdout.readline().strip()
        self.times = defaultdict(list)
        self._stat = Path(f"/proc/{server.pid}/stat")
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())

    def cpu(self):
        ticks = self._stat.read_text().rpartition(")")[2].split()[11:13]
        return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")

    def send(self, name, path, content=None):
        url = self.address.partition("/?")[0] + path if path else self.address
        data = None if content is None else json.dumps(content).encode()
        start, cpu = time.perf_counter(), self.cpu()
        with self._opener.open(Request(url, data, {"Content-Type": "application/json"})) as answer:
            text = answer.read().decode()
        self.times[name].append((time.perf_counter() - start, self.cpu() - cpu))
        return text


@contextmanager
def served(store):
    command = [*COMMAND, "review", store, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield Browser(server)
        finally:
            server.terminate()


def waiting_in(page):
    return re.findall(r'data-open>.*?href="(/sheet/\w+)"', page, re.DOTALL)


def settle(browser, url, number):
    page = browser.send("sheet", url)
    state = json.loads(re.search(r'id="state">(.*?)</script>', page)[1])
    browser.send("figures", f"{url}/figures")
    edit = {"before": state["form"], "after": deepcopy(state["form"])}
    for table in edit["after"]["tables"]:
        table["confirmed"] = bool(table["rows"])
        if table["layout"] == "fees" and "Typ A" in page:
            table["rows"] = FEES
    findings = json.loads(browser.send("trial", f"{url}/trial", edit))["findings"]

    def act(name, verb, **content):
        browser.send(name, f"{url}/{verb}", content | {"reason": "Compared with the sheet."})

    def undo():
        action = re.search(r'data-undo="(\d+)"', browser.send("queue", "/"))[1]
        browser.send("undo", f"/undo/{action}", {})

    if number % 10 == 0:
        act("withdraw", "withdraw", seen=state["documents"])
        undo()
        moved = state["form"] | {"particulars": {"valid_from": "2026-02-01"}}
        act("set_date", "save", edit={"before": state["form"], "after": moved})
        undo()
    act("enter", "save", edit=edit)
    if findings:
        act("accept", "accept", seen=findings)


def desk_figures(store):
    start = time.perf_counter()
    with served(store) as browser:
        page = browser.send("first_queue", "")
        opened = {"wall_s": round(time.perf_counter() - start, 2), "cpu_s": browser.cpu()}
        for number, url in enumerate(waiting_in(page), 1):
            settle(browser, url, number)
        left = waiting_in(browser.send("queue", "/"))
    figures = {"tariffs": page.count("<tr data-verdict"), "waiting": len(waiting_in(page))}
    figures |= {"left_waiting": len(left), "command_to_queue": opened}
    for name, times in browser.times.items():
        walls, cpus = zip(*times, strict=True)
        summary = {"median_s": median(walls), "max_s": max(walls)}
        summary |= {"median_cpu_s": median(cpus), "max_cpu_s": max(cpus)}
        figures[name] = {"count": len(times)} | {k: round(s, 2) for k, s in summary.items()}
    return figures


def report_figures(store):
    def cpu():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start, before = time.perf_counter(), cpu()
    command = [*COMMAND, "report", store, "-o", store.parent / "review.html"]
    subprocess.run(command, check=True, capture_output=True)
    return {"wall_s": round(time.perf_counter() - start, 1), "cpu_s": round(cpu() - before, 1)}


def measure(count=SHEETS_IN_A_YEAR, kept=None):
    with tempfile.TemporaryDirectory() as scratch:
        made, folder = Path(kept or Path(scratch, "made")), Path(scratch, "used")
        if not (made / "store").is_dir():
            make_store(int(count), made)
        shutil.copytree(made, folder)
        store = folder / "store"
        reports = {"first_report": report_figures(store), "same_report": report_figures(store)}
        return desk_figures(store) | reports | {"report_after_desk": report_figures(store)}


if __name__ == "__main__":
    print(json.dumps(measure(*sys.argv[1:]), indent=1))
