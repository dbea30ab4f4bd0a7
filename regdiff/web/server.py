"""The application, and the server that offers it to this machine alone."""

import logging
import secrets
import signal
import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path

from flask import Flask
from flask.typing import ResponseReturnValue as Reply
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from regdiff.model import limits
from regdiff.model.errors import RegdiffError
from regdiff.web import adding, archive, comparing, reviewing
from regdiff.web.desk import Desk
from regdiff.web.guard import guarded, secured
from regdiff.web.replies import page

_HOST = "127.0.0.1"
_LARGEST_REQUEST = 2 * limits.FILE.count + limits.MB  # two files, and the form around them
_MOST_FILES = 10_000
_THREADS = 8  # a browser opens six connections at once
_WINDING_UP = 5  # seconds for an add to remove its temporary folder


def application(store: Path) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=_LARGEST_REQUEST, MAX_FORM_PARTS=_MOST_FILES)
    app.extensions.update(desk=Desk(store), live=archive.Live(store), batches={})
    for module in (comparing, reviewing, archive, adding):
        app.register_blueprint(module.routes)
    app.register_error_handler(RegdiffError, _refused)
    app.register_error_handler(HTTPException, _failed)
    app.after_request(secured)
    return app


def _refused(error: RegdiffError) -> Reply:
    return page("error", message=str(error)), 422


def _failed(error: HTTPException) -> Reply:
    message = {
        413: f"that is too much at once; give at most {_MOST_FILES:,} files, and {limits.FILE}",
        500: "this is a fault in regdiff; please report it with the lines in its terminal",
    }.get(error.code or 500, error.description)
    return page("error", message=message), error.code or 500


def serve(store: Path, port: int, *, browser: bool, tell: Callable[[str], None]) -> None:
    """Runs until Ctrl-C or a request to terminate. `tell` hears the address, once it answers."""
    app, secret = application(store.absolute()), secrets.token_urlsafe(24)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        server = create_server(
            guarded(app, secret), host=_HOST, port=port, threads=_THREADS, max_request_body_size=_LARGEST_REQUEST
        )
    except OSError as error:
        raise RegdiffError(f"port {port} cannot be used ({error.strerror}); choose another with --port") from error
    address = f"http://{_HOST}:{getattr(server, 'effective_port', port)}/?token={secret}"
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        tell(address)
        if browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run()
    except KeyboardInterrupt:
        pass
    finally:
        server.close()
        _wind_up(app)


def _wind_up(app: Flask) -> None:
    app.extensions["desk"].close()
    for batch in app.extensions["batches"].values():
        batch.cancelled = True
    for batch in app.extensions["batches"].values():
        batch.ended.wait(_WINDING_UP)
