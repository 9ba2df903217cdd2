"""The desk's routes. A request names a document by its SHA-256, and never by a path."""

from pathlib import Path

from flask import Blueprint, Flask, Response, abort, current_app, request
from flask.typing import ResponseReturnValue as Answer
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from preisblatt.errors import PreisblattError, SheetError
from preisblatt.extract.files import is_pdf
from preisblatt.extract.limits import UnreadableError
from preisblatt.review.desk import actions, cells, pages
from preisblatt.review.desk.cases import Queue
from preisblatt.review.desk.dossier import Dossier, OutdatedError
from preisblatt.review.desk.edits import Edit, FieldError
from preisblatt.review.desk.guard import Guard
from preisblatt.review.desk.history import History
from preisblatt.review.desk.messages import Action, Paste, Scale
from preisblatt.review.desk.preview import preview
from preisblatt.review.desk.rivals import contenders
from preisblatt.review.desk.source import clickable
from preisblatt.review.desk.trial import tried
from preisblatt.review.facsimile.pages import page_picture
from preisblatt.review.rendering import asset, render
from preisblatt.store.opening.reader import source_of

routes = Blueprint("desk", __name__)


def create_app(root: Path, guard: Guard) -> Flask:
    """The desk of the store in a folder."""
    app = Flask(__name__)
    app.config.update(STORE=root, HISTORY=History(root))
    guard.protect(app)
    app.register_blueprint(routes)
    return app


def _queue() -> Queue:
    return Queue(current_app.config["STORE"])


def _history() -> History:
    history: History = current_app.config["HISTORY"]
    return history


def _dossier(document: str) -> Dossier:
    queue = _queue()
    if not (case := queue.find(document)):
        abort(404, "This sheet is not in use in the store. It may have been withdrawn.")
    return Dossier(queue, case)


@routes.get("/")
def queue() -> Answer:
    return pages.queue_page(_queue(), _history())


@routes.get("/static/review.<any(css, js):kind>")
def review_asset(kind: str) -> Answer:
    mimetype = "text/css" if kind == "css" else "text/javascript"
    return Response(asset(f"review.{kind}"), mimetype=mimetype)


@routes.get("/sheet/<document>")
def sheet(document: str) -> Answer:
    dossier = _dossier(document)
    if "grid" not in request.args and (rivals := contenders(dossier)):
        return pages.rivals_page(dossier, rivals, _history())
    return pages.sheet_page(dossier, _history())


@routes.get("/sheet/<document>/figures")
def figures(document: str) -> Answer:
    return clickable(_dossier(document))


@routes.get("/document/<document>/<int:page>")
def picture(document: str, page: int) -> Answer:
    from preisblatt.extract.pictures import as_pdf

    queue = _queue()
    try:
        _, data = source_of(queue.root, queue.catalog, document)
        png = page_picture(data if is_pdf(data) else as_pdf(data), page)
    except (SheetError, UnreadableError, ValueError):
        png = None
    if png is None:
        abort(404, "The store has no such page.")
    return Response(png, mimetype="image/png", headers={"Cache-Control": "private, max-age=3600"})


@routes.post("/sheet/<document>/trial")
def trial(document: str) -> Answer:
    dossier, edit = _dossier(document), Edit.model_validate(request.json)
    try:
        shown = preview(dossier, tried(dossier, edit), edit.after)
    except FieldError as error:
        shown = {"mistake": {"message": str(error), **error.place}}
    except SheetError as error:
        shown = {
            "mistake": {"message": f"Without the sheet, values can only be corrected: {error}"}
        }
    return shown | {"corrections": len(edit.corrections) if dossier.case.slot else 0}


@routes.post("/sheet/<document>/<any(accept, save, correct, withdraw, choose):verb>")
def act(document: str, verb: str) -> Answer:
    sent, case = Action.model_validate(request.json), _dossier(document).case

    def perform() -> str:
        dossier = _dossier(document)  # Another tab's action may have come first.
        if verb == "choose":
            return actions.choose(dossier, sent.chosen, sent.seen, sent.signature)
        if verb in ("accept", "withdraw"):
            decide = actions.accept if verb == "accept" else actions.withdraw
            return decide(dossier, sent.seen, sent.signature)
        change = actions.save if verb == "save" else actions.correct
        return change(dossier, sent.edit or abort(400, "The form is missing."), sent.signature)

    _history().perform(verb, case, sent.signature, perform)
    queue = _queue()
    now = queue.find(sent.chosen or document)
    following = now if now and (now.waits or not case.waits) else queue.after(case)
    return {"url": following.url if following else "/"}


@routes.post("/undo/<int:action>")
def undo(action: int) -> Answer:
    undone = _history().undo(action)
    case = _queue().find(undone.case.document)
    return {"url": case.url if case else "/"}


@routes.post("/paste")
def paste() -> Answer:
    sent = Paste.model_validate(request.json)
    return {"rows": cells.pasted(sent.text, sent.columns)}


@routes.post("/scale")
def scale() -> Answer:
    sent = Scale.model_validate(request.json)
    return {"texts": cells.scaled(sent.texts, sent.columns[0], sent.factor)}


@routes.app_errorhandler(PreisblattError)
def refused(error: PreisblattError) -> Answer:
    return _error(str(error), 409 if isinstance(error, OutdatedError) else 422)


@routes.app_errorhandler(OSError)
def unwritable(error: OSError) -> Answer:
    return _error(f"{error.filename}: {error.strerror}" if error.filename else str(error), 500)


@routes.app_errorhandler(ValidationError)
def malformed(error: ValidationError) -> Answer:
    first = error.errors()[0]
    return _error(f"key {'.'.join(map(str, first['loc']))}: {first['msg']}", 400)


@routes.app_errorhandler(HTTPException)
def failed(error: HTTPException) -> Answer:
    return _error(error.description or error.name, error.code or 500)


def _error(message: str, status: int) -> Answer:
    if request.method == "POST" or request.path.endswith("/figures"):
        return {"error": message}, status
    return render("desk/error.html", message=message), status
