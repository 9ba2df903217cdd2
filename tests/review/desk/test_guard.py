"""Who may use the desk, and what it hands out."""

import hashlib
import re
import signal
import socket
import subprocess
import sys
from urllib.error import HTTPError
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

from preisblatt.review.desk import Desk
from tests.store.sheets import files_in
from tests.support.desk import GUARD, ORIGIN, STALE, Tab, client_of
from tests.support.folders import ROOT
from tests.support.review import FINAL


@pytest.fixture
def tab(queue):
    return queue(stale=STALE).open("Probstadt")


def every_route(client, document):
    values = {"document": document, "page": 1, "kind": "css", "filename": "desk.css"}
    values |= {"verb": "accept", "action": 1}
    for rule in client.application.url_map.iter_rules():
        _, path = rule.build({name: values[name] for name in rule.arguments})
        yield ("POST" if "POST" in rule.methods else "GET"), path


@pytest.mark.parametrize("given", [None, "", "the-ke", "the-key-", "schlüssel"])
def test_no_route_answers_without_the_key(office, tab, given):
    stranger, before = client_of(office.store), files_in(office.store)
    if given is not None:
        stranger.set_cookie(GUARD.cookie, given, domain="127.0.0.1")
    routes = list(every_route(stranger, tab.state["documents"][0]))
    assert len(routes) > 9
    for method, path in routes:
        content = {"reason": "None.", "seen": tab.state["preview"]["findings"]}
        answer = stranger.open(path, method=method, query_string={"key": given}, json=content)
        assert answer.status_code == 403, path
        assert "Probstadt" not in answer.text
    assert files_in(office.store) == before


def test_the_key_becomes_a_cookie_that_no_script_reads(office, tab):
    answer = client_of(office.store).get(GUARD.address)
    assert (answer.status_code, answer.location) == (302, "/")
    assert {"HttpOnly", "SameSite=Lax"} <= set(answer.headers["Set-Cookie"].split("; "))


@pytest.mark.parametrize("host", ["evil.test", "evil.test:8750", "127.0.0.1:8751", "127.0.0.1"])
def test_a_foreign_host_is_refused_even_with_the_key(tab, host):
    assert tab.client.get("/?key=the-key", headers={"Host": host}).status_code == 403
    assert tab.client.get("/?key=the-key", headers={"Host": "localhost:8750"}).status_code == 302


@pytest.mark.parametrize(
    "origin", ["http://evil.test", "null", "http://127.0.0.1:8751", f"{ORIGIN}.evil.test"]
)
def test_a_foreign_origin_decides_nothing(office, tab, origin):
    def accept(origin):
        content = {"reason": "None.", "seen": tab.state["preview"]["findings"]}
        url = f"{tab.state['url']}/accept"
        return tab.client.post(url, json=content, headers={"Origin": origin}).status_code

    assert (accept(origin), office.tariff().usable) == (403, False)
    assert (accept(ORIGIN), office.tariff().usable) == (200, True)


def test_a_form_of_another_page_decides_nothing(office, tab):
    tab.act("accept")
    for path in (f"{tab.state['url']}/withdraw", "/undo/1"):
        assert tab.client.post(path, data='{"reason": "None."}').status_code == 415
    assert office.tariff().usable


def test_only_the_stores_documents_are_handed_out(office, queue):
    sheet = office.put("sheet.pdf", FINAL.read_bytes())
    office.ingest()
    own = hashlib.sha256(sheet.read_bytes()).hexdigest()
    private = office.put("private.pdf", FINAL.read_bytes() + b"\n")
    other = hashlib.sha256(private.read_bytes()).hexdigest()
    client = queue().client
    assert client.get(f"/document/{own}/1").data.startswith(b"\x89PNG")
    for path in (
        *(f"/document/{own}/{page}" for page in (0, 99, "../../../downloads/private.pdf")),
        *(f"/document/{name}/1" for name in (other, own[:12], "..%2Fdownloads%2Fprivate.pdf")),
        *(f"/sheet/{name}" for name in (other, "..%2Fdecisions.toml")),
        *("/static/../app.py", "/static/..%2Fapp.py", "/static/%2E%2E/guard.py"),
        "/.preisblatt/catalog",
    ):
        assert client.get(path).status_code == 404, path
    private.replace(sheet)
    assert client.get(f"/document/{own}/1").status_code == 404


def test_the_browser_may_load_nothing_from_elsewhere(tab):
    policy = tab.client.get(tab.state["url"]).headers["Content-Security-Policy"]
    sources = {source for rule in policy.split("; ") for source in rule.split()[1:]}
    assert sources == {"'none'", "'self'", "data:"}
    assert {"default-src 'none'", "frame-ancestors 'none'"} <= set(policy.split("; "))
    assert all(link.startswith(("/", "data:")) for *_, link, _ in Tab(tab.client).page.iterlinks())


def test_it_listens_on_this_computer_alone_with_a_new_key_each_run(office, tab, monkeypatch):
    bound, create = [], socket.create_server
    monkeypatch.setattr(socket, "create_server", lambda at: bound.append(at) or create(at))
    with Desk(office.store) as one, Desk(office.store) as other:
        assert one.address.partition("?")[2] != other.address.partition("?")[2]
    assert bound == [("127.0.0.1", 0)] * 2


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C is sent as a signal")
def test_the_command_prints_its_address_first_and_ends_on_ctrl_c(office, tab):
    command = [sys.executable, "-m", "preisblatt", "review", office.store, "--no-browser"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        text=True,
        cwd=ROOT,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as server:
        try:
            address = server.stdout.readline().strip()
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?key=[\w-]{32}", address)
            opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())
            with pytest.raises(HTTPError, match="403"):
                opener.open(address.partition("?")[0])
            assert "Probstadt" in opener.open(address).read().decode()
            server.send_signal(signal.SIGINT)
            assert server.wait(60) == 0
        finally:
            server.kill()


def test_bad_calls_get_one_line(cli, office, tab):
    run = cli("review", office.downloads)
    assert (run.status, run.out) == (1, "")
    assert "it is no store; `preisblatt ingest` makes one" in run.err
    assert cli("review", office.store, "--port", "70000").status == 2
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = cli("review", office.store, "--port", taken.getsockname()[1])
    assert (run.status, run.err.count("\n")) == (1, 1)
    assert "name another with --port" in run.err
