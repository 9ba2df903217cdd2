"""Example replay, table checks, evidence and the verdict."""

from preisblatt.validate.evidence import Share, confirmed_shares
from preisblatt.validate.replay import misses, replay
from preisblatt.validate.verdict import judge, revalidate

__all__ = ["Share", "confirmed_shares", "judge", "misses", "replay", "revalidate"]
