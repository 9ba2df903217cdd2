"""What was done at the desk in this run, so that it can be taken back."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from preisblatt.errors import DecisionError
from preisblatt.review.desk.actions import Signature
from preisblatt.review.desk.cases import Case
from preisblatt.store.deciding import Revision, revisions, undo

# The reason that each action starts with. It must be true of any sheet.
REASONS = {
    "accept": "Compared with the sheet.",
    "save": "Entered from the sheet.",
    "choose": "Compared both, and the other document is the valid one.",
    "correct": "",
    "withdraw": "",
    "leave_out": "",
}


@dataclass(frozen=True, slots=True)
class Done:
    id: int
    verb: str
    words: str
    case: Case
    reason: str
    revisions: list[Revision]


class History:
    """It carries out one action at a time, and each wholly or not at all."""

    def __init__(self, root: Path) -> None:
        self.done: list[Done] = []
        self.by = ""
        self._root, self._ids, self._lock = root, count(1), threading.Lock()

    def perform(self, verb: str, case: Case, signature: Signature, act: Callable[[], str]) -> None:
        with self._lock:
            try:
                with revisions() as made:
                    words = act()
            except Exception:
                self._take_back(made)
                raise
            self.done.append(
                Done(next(self._ids), verb, f"{words} {case.title}", case, signature.reason, made)
            )
            self.by = signature.by or ""

    def earlier_reasons(self, verb: str) -> list[str]:
        """Those given for one kind of action, the latest first."""
        given = (done.reason for done in reversed(self.done) if done.verb == verb)
        return [reason for reason in dict.fromkeys(given) if reason != REASONS[verb]]

    def undo(self, action: int) -> Done:
        """Take one action back, and leave all others. Raises DecisionError."""
        with self._lock:
            if not (done := next((done for done in self.done if done.id == action), None)):
                raise DecisionError("that action has been undone already")
            self._take_back(done.revisions)
            self.done.remove(done)
            return done

    def _take_back(self, made: list[Revision]) -> None:
        while made:
            undo(self._root, made[-1])
            made.pop()
