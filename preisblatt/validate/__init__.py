"""Example replay, table checks, evidence and the verdict."""

from preisblatt.validate.evidence import Share, confirmed_shares
from preisblatt.validate.replay import misses, replay
from preisblatt.validate.verdict import fee_findings, judge, revalidate

__all__ = ["Share", "confirmed_shares", "fee_findings", "judge", "misses", "replay", "revalidate"]
