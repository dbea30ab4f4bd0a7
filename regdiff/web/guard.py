"""Who may ask, and what a page may do."""

import base64
import hashlib
import hmac
import re
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any
from urllib.parse import parse_qs

from flask import Response

from regdiff.render.pages import template_folder

_Application = Callable[[dict[str, Any], Any], Iterable[bytes]]
_SCRIPT = re.compile(r"<script>(.*?)</script>", re.S)
_POLICY = (
    "default-src 'none'; script-src {}; style-src 'unsafe-inline'; img-src 'self' data:; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Cache-Control": "no-store",  # or the browser would keep drafts on disk
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
}


def guarded(application: _Application, secret: str) -> _Application:
    """Every page lies under the secret as a folder. A cookie would go to every other port of this machine too."""

    def is_secret(text: str) -> bool:
        return hmac.compare_digest(text.encode(errors="replace"), secret.encode())

    def answer(environ: dict[str, Any], start: Any) -> Iterable[bytes]:
        host = f"127.0.0.1:{environ['SERVER_PORT']}".removesuffix(":80")
        first, slash, rest = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        token = parse_qs(environ.get("QUERY_STRING", "")).get("token", [""])[0]
        if environ.get("HTTP_HOST") != host:
            response = _refusal("This page answers only at the address that regdiff printed.", 421)
        elif environ.get("HTTP_ORIGIN", f"http://{host}") != f"http://{host}":
            response = _refusal("This page takes no request from another site.", 403)
        elif slash and is_secret(first):
            return application(environ | {"SCRIPT_NAME": f"/{secret}", "PATH_INFO": f"/{rest}"}, start)
        elif is_secret(first or token):
            response = secured(Response(status=303, headers={"Location": f"/{secret}/"}))
        else:
            response = _refusal("Open the address that 'regdiff serve' printed. It is new each time it starts.", 403)
        return response(environ, start)

    return answer


def _refusal(message: str, status: int) -> Response:
    return secured(Response(message + "\n", status, mimetype="text/plain"))


def secured(response: Response) -> Response:
    """Only a script that is made of regdiff's own script files may run, whatever else a page were to hold."""
    scripts = _SCRIPT.findall(response.get_data(as_text=True)) if response.mimetype == "text/html" else []
    hashes = (base64.b64encode(hashlib.sha256(each.encode()).digest()).decode() for each in scripts if _is_ours(each))
    allowed = " ".join(f"'sha256-{each}'" for each in hashes) or "'none'"
    response.headers.update({**_HEADERS, "Content-Security-Policy": _POLICY.format(allowed)})
    return response


def _is_ours(script: str) -> bool:
    for own in _own_scripts():
        script = script.replace(own, "")
    return not script.strip()


@cache
def _own_scripts() -> list[str]:
    return [path.read_text("utf-8") for path in (template_folder() / "js").glob("*.js")]
