"""The program's first-come limits: who holds how much of each class, and who must wait. No database here."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from tariffs.common.money import ZERO, figure, thousandths
from tariffs.rules.ruleset import Rules


class Size(NamedTuple):
    """All the generators behind one service. The premises is the site."""

    premises_id: int
    service_id: int
    kw: Decimal


class Claim(NamedTuple):
    application_id: int
    size: Size
    approved: bool


@dataclass
class Share:
    """One class of site. `limit` is None until last year's peak is known."""

    above_kw: Decimal
    most_kw: Decimal
    percent: Decimal
    limit: Decimal | None
    connected: Decimal = ZERO
    approved: Decimal = ZERO
    in_review: Decimal = ZERO
    waiting: list[int] = field(default_factory=list)

    @property
    def name(self) -> str:
        most = f"{figure(self.most_kw)} kW"
        return f"over {figure(self.above_kw)} to {most}" if self.above_kw else f"up to {most}"

    @property
    def taken(self) -> Decimal:
        return self.connected + self.approved + self.in_review

    @property
    def left(self) -> Decimal | None:
        return None if self.limit is None else max(self.limit - self.taken, ZERO)


class Room:
    def __init__(self, rules: Rules, peak_kw: Decimal | None, connected: Iterable[Size], claims: Sequence[Claim]):
        """`claims` are the open applications, in the order in which they came."""
        rule = rules.generation
        bounds = (ZERO, rule.small_kw, rule.medium_kw, rule.large_kw)
        self.shares = [
            Share(above, most, percent, None if peak_kw is None else thousandths(peak_kw * percent / 100))
            for above, most, percent in zip(
                bounds, bounds[1:], (rule.small_percent, rule.medium_percent, rule.large_percent), strict=False
            )
        ]
        self._sites: dict[int, dict[int, Decimal]] = defaultdict(dict)
        for size in connected:
            self._sites[size.premises_id][size.service_id] = size.kw
        for site in self._sites.values():
            kw = sum(site.values(), ZERO)
            self.share_for(kw).connected += kw
        for claim in sorted(claims, key=lambda claim: not claim.approved):
            self._admit(claim)

    def share_for(self, site_kw: Decimal) -> Share:
        return next((share for share in self.shares if site_kw <= share.most_kw), self.shares[-1])

    def waits_in(self, application_id: int) -> Share | None:
        return next((share for share in self.shares if application_id in share.waiting), None)

    def _admit(self, claim: Claim) -> None:
        """A site that grows into the next class needs room for all of it there, and keeps its old place meanwhile."""
        size, site = claim.size, self._sites[claim.size.premises_id]
        before = sum(site.values(), ZERO)
        after = before - site.get(size.service_id, ZERO) + size.kw
        share = self.share_for(after)
        needed = max(after - before, ZERO) if share is self.share_for(before) else after
        if claim.approved:
            share.approved += needed
        elif needed and (share.waiting or share.left is None or needed > share.left):
            share.waiting.append(claim.application_id)
            return
        else:
            share.in_review += needed
        # A reduction frees nothing until it is connected.
        site[size.service_id] = max(size.kw, site.get(size.service_id, ZERO))
