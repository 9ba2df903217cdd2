"""Keeps out other users of this computer, and other pages in the user's browser."""

import secrets
from dataclasses import dataclass

from flask import Flask, abort, redirect, request
from werkzeug import Response

HOST = "127.0.0.1"
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; img-src 'self' data:; style-src 'self'; script-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


@dataclass(frozen=True, slots=True)
class Guard:
    """The port and the key of one run."""

    port: int
    key: str

    @property
    def address(self) -> str:
        return f"http://{HOST}:{self.port}/?key={self.key}"

    @property
    def cookie(self) -> str:
        """Browsers share cookies among ports, so each desk has a name of its own."""
        return f"preisblatt-{self.port}"

    def protect(self, app: Flask) -> None:
        """Stand before every route of an application."""
        app.before_request(self._admit)
        app.after_request(_with_headers)

    def _admit(self) -> Response | None:
        # Werkzeug leaves out port 80, as browsers do.
        own = {f"{name}:{self.port}".removesuffix(":80") for name in (HOST, "localhost")}
        if "Host" not in request.headers or request.host not in own:
            abort(403, "The desk answers only under the address that it has printed.")
        if request.headers.get("Origin") not in (None, f"http://{request.host}"):
            abort(403, "The desk takes no requests from other pages.")
        if request.method == "POST" and not request.is_json:  # as a form of any page can send
            abort(415, "The desk takes JSON alone.")
        if self._is_key(request.args.get("key")):
            return self._with_cookie() if (request.method, request.path) == ("GET", "/") else None
        if not self._is_key(request.cookies.get(self.cookie)):
            abort(403, "Open the address that `preisblatt review` has printed, with its key.")
        return None

    def _is_key(self, given: str | None) -> bool:
        return secrets.compare_digest((given or "").encode(errors="replace"), self.key.encode())

    def _with_cookie(self) -> Response:
        """The key leaves the address bar, where a screenshot would show it."""
        response = redirect("/")
        response.set_cookie(self.cookie, self.key, httponly=True, samesite="Lax")
        return response


def _with_headers(response: Response) -> Response:
    response.headers.update(HEADERS)
    response.headers.setdefault("Cache-Control", "no-store")
    return response
