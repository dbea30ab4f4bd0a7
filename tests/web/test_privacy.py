"""The page answers only the person who started it."""

import http.client
import io
import socket
import subprocess
import sys
from contextlib import closing

import pytest
from flask import Response

from regdiff.model import limits
from regdiff.web.guard import secured
from regdiff.web.server import application


def ask(server, target, method="GET", **headers):
    with closing(http.client.HTTPConnection(server.origin.removeprefix("http://"), timeout=60)) as connection:
        connection.request(method, target, headers=headers)
        reply = connection.getresponse()
        return reply.status, reply.headers


def test_it_needs_the_secret_its_own_host_and_its_own_origin(server):
    home = f"/{server.secret}/"
    assert server.origin.startswith("http://127.0.0.1:")
    assert ask(server, f"/?token={server.secret}")[1]["Location"] == home
    assert [ask(server, target)[0] for target in ("/", "/?token=%C3%A9", "/archive/", f"/{server.secret[:-1]}/")] == [
        403
    ] * 4
    assert ask(server, home, Host="elsewhere.example")[0] == 421
    assert ask(server, home + "compare", "POST", Origin="http://elsewhere.example")[0] == 403
    status, headers = ask(server, home, Origin=server.origin)
    assert (status, headers["Cache-Control"]) == (200, "no-store")
    assert headers["Content-Security-Policy"].startswith("default-src 'none'; script-src 'sha256-")
    assert ask(server, home + "compare", "POST", **{"Content-Length": str(3 * limits.FILE.count)})[0] == 413


def test_a_script_that_is_not_regdiffs_own_may_not_run():
    reply = secured(Response("<script>alert(1)</script>", mimetype="text/html"))
    assert "script-src 'none';" in reply.headers["Content-Security-Policy"]


@pytest.mark.parametrize(("route", "field"), [("/compare", "new"), ("/archive/add", "files")])
def test_a_file_over_the_limit_is_refused_before_it_is_stored(tmp_path, monkeypatch, route, field):
    monkeypatch.setattr(limits, "FILE", limits.Limit(10, "bytes"))
    client = application(tmp_path / "rules.db").test_client()
    reply = client.post(route, data={field: (io.BytesIO(b"Eleven long"), "big.txt")})
    assert reply.status_code == 422
    assert "big.txt: the file is over the limit of 10 bytes" in reply.text
    assert not list(tmp_path.iterdir())


def test_a_port_in_use_gets_one_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        line = [sys.executable, "-m", "regdiff", "serve", "--no-browser", "--port", str(taken.getsockname()[1])]
        ended = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert ended.returncode == 2
    assert "choose another with --port" in ended.stderr
