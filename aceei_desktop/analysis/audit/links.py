"""Take with, as rows of a student's programme.

Sections of one course that every link and rule treats alike are of one *kind*. A student holds at most one
of a kind, so the rows need one column for dozens of labs.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable

import numpy as np

from aceei_desktop.analysis.audit.kernels.arrays import Flags, Floats, Ints
from aceei_desktop.market.model import Market

_ROUNDING = 1e-9


def numbered(keys: Iterable[Hashable]) -> tuple[Ints, Ints]:
    """A number for each key, the same for equal keys; and the place of the first with each number."""
    numbers: dict[Hashable, int] = {}
    each = np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.int64)
    return each, np.unique(each, return_index=True)[1].astype(np.int64)


class Links:
    """`needs` and `meets` have a row for each kind, and a column for each distinct link."""

    def __init__(self, market: Market) -> None:
        numbers: dict[tuple[str, ...], int] = {}
        needed = {
            owner: tuple(sorted({numbers.setdefault(link.sections, len(numbers)) for link in links}))
            for owner, links in market.links.items()
        }
        met = defaultdict(list)
        for members, number in numbers.items():
            for member in members:
                met[member].append(number)
        in_rules = {name for rule in market.rules for name in rule.sections}
        sections = market.sections
        self.kind_of, examples = numbered(
            (s.course, needed.get(s.id), tuple(met[s.id]), s.credits, s.names & in_rules) for s in sections
        )
        self.course_of = numbered(sections[at].course for at in examples)[0]
        self.needs = np.zeros((len(examples), len(numbers)), dtype=np.bool_)
        self.meets = np.zeros_like(self.needs)
        for kind, at in enumerate(examples):
            self.needs[kind, list(needed.get(sections[at].id, ()))] = True
            self.meets[kind, met[sections[at].id]] = True

    def accepted_with(self, own: Ints) -> Flags:
        """Marks the sections accepted at weight 0 by whoever bid on `own`, or has them as fixed seats."""
        new = np.unique(self.kind_of[own])
        untouched = ~self.meets[new].any(axis=0)
        accepted = np.zeros(len(self.needs), dtype=np.bool_)
        while len(new):
            reached = self.meets[:, self.needs[new].any(axis=0) & untouched].any(axis=1)
            new = np.flatnonzero(reached & ~accepted)
            accepted |= reached
        return accepted[self.kind_of]


class LinkRows:
    """One student's rows, with a column for each of their `kinds`: a kind is split by what they bid on."""

    def __init__(self, links: Links, positions: Ints, is_bid: Flags, fixed: Ints) -> None:
        keys, self.kinds = np.unique(2 * links.kind_of[positions] + is_bid, return_inverse=True)
        kinds, fixed = keys // 2, links.kind_of[fixed]
        self.courses = links.course_of[kinds]
        used = np.flatnonzero(links.needs[np.concatenate((kinds, fixed))].any(axis=0))
        self._needs, self._meets = links.needs[kinds][:, used].T, links.meets[kinds][:, used].T
        self._fixed_need = links.needs[fixed][:, used].sum(axis=0) > 0
        self._fixed_meet = links.meets[fixed][:, used].any(axis=0)
        self._is_bid = keys % 2 == 1
        self.rows = np.zeros((0, len(keys)), dtype=np.int64)
        self.limits = np.zeros(0, dtype=np.int64)
        self._add([*self._links_are_met(), *self._parts_have_a_purpose()])

    def forbid(self, held: Ints, unwanted: Ints) -> None:
        """Rule out the kinds `unwanted` wherever, as among those `held`, no link is met by one of them alone.

        The first rows leave this possible where links overlap or run in a circle.
        """
        is_held, is_unwanted, group = np.zeros((3, len(self.courses)), dtype=np.bool_)
        is_held[held], is_unwanted[unwanted], group[unwanted[0]] = True, True, True
        while True:
            touching = self._meets[:, group].any(axis=1)
            owners = self._needs[touching].any(axis=0)
            if not (owners & is_unwanted & ~group).any():
                break
            group |= owners & is_unwanted
        shared = touching & ((self._meets & is_held).sum(axis=1) + self._fixed_meet > 1)
        together = group | (self._meets[shared].any(axis=0) & is_held)
        other_owners = self._needs[touching & ~shared].any(axis=0) & ~group
        self._add([(together.astype(np.int64) - other_owners, int(together.sum()) - 1)])

    def most_gained(self, weights: Ints, loads: Ints, load_limits: Ints) -> Floats:
        """A bound on a schedule's weight for each row of `weights`, in which -1 marks a kind not on offer.

        It drops kinds whose links cannot be met, takes each course's best, and fills one limit greedily.
        """
        needs, meets = (
            self._needs[~self._fixed_meet].astype(float),
            self._meets[~self._fixed_meet].astype(float),
        )
        while (unusable := (((weights >= 0) @ meets.T == 0) @ needs > 0) & (weights >= 0)).any():
            weights = np.where(unusable, -1, weights)
        order = np.argsort(self.courses, kind="stable")
        starts = np.unique(self.courses[order], return_index=True)[1]
        best = np.maximum.reduceat(np.maximum(weights, 0)[:, order], starts, axis=1).astype(float)
        bound: Floats = best.sum(axis=1)
        for load, limit in zip(loads, load_limits.tolist(), strict=True):
            least = np.full(len(self.courses), load.max())
            np.minimum.at(least, self.kinds, load)
            sizes = np.minimum.reduceat(least[order], starts)
            gains, counted = best[:, sizes > 0], sizes[sizes > 0]
            ranking = np.argsort(-gains / counted, axis=1)
            gains, counted = np.take_along_axis(gains, ranking, axis=1), counted[ranking]
            shares = np.clip((limit - counted.cumsum(axis=1) + counted) / counted, 0, 1)
            bound = np.minimum(bound, best[:, sizes == 0].sum(axis=1) + (gains * shares).sum(axis=1))
        return bound * (1 + _ROUNDING)

    def _links_are_met(self) -> Iterable[tuple[Ints, int]]:
        for link in np.flatnonzero(~self._fixed_meet):
            owners, members = self._needs[link], self._meets[link].astype(np.int64)
            for course in set(self.courses[owners].tolist()):
                yield (owners & (self.courses == course)) - members, 0

    def _parts_have_a_purpose(self) -> Iterable[tuple[Ints, int]]:
        """Of the sections with no bid that meet the same links, one is held at most, and only for a link."""
        alike = defaultdict(list)
        for kind in np.flatnonzero(~self._is_bid):
            alike[self._meets[:, kind].tobytes()].append(kind)
        for kinds in alike.values():
            row, met = np.zeros(len(self.courses), dtype=np.int64), self._meets[:, kinds[0]]
            row[kinds] = 1
            if len(set(self.courses[kinds].tolist())) > 1:
                yield row, 1
            if not self._fixed_need[met].any():
                yield row - self._needs[met].any(axis=0), 0

    def _add(self, rows: list[tuple[Ints, int]]) -> None:
        if distinct := list({(row.tobytes(), limit): (row, limit) for row, limit in rows}.values()):
            self.rows = np.concatenate((self.rows, [row for row, _ in distinct]))
            self.limits = np.concatenate((self.limits, [limit for _, limit in distinct]))
