"""Whether any valid schedule meets a student's requirements, whatever it costs."""

from collections.abc import Sequence
from operator import sub

from aceei_desktop.market.checks.rulebook import Bound, Rulebook

# In sections looked at. Counting work, not time, keeps the warnings the same on every machine.
_WORK_PER_STUDENT = 30_000
_WORK_PER_MARKET = 1_000_000
_DEEPEST = 200


class RequirementSearch:
    """The question is NP-hard, so a search that runs out of work gives the benefit of the doubt."""

    def __init__(self, rulebook: Rulebook) -> None:
        self._rulebook = rulebook
        self._market_work = _WORK_PER_MARKET
        self._work = 0

    def may_meet(
        self, fixed: Sequence[str], options: Sequence[str], limits: Sequence[Bound], needs: Sequence[Bound]
    ) -> bool:
        """False only when it is proved that no choice among `options` meets all the `needs`."""
        self._limits = [limit.counts for limit in limits]
        self._needs = [need.counts for need in needs]
        room = [limit.rule.amount for limit in limits]
        short = [need.rule.amount for need in needs]
        barred = 0
        for section in fixed:
            room, short = self._taking(section, room, short)
            barred |= self._rulebook.excludes[section]
        if self._greedy_meets(options, barred, room, short):
            return True
        allowed = self._work = min(_WORK_PER_STUDENT, self._market_work)
        is_possible = self._search(options, barred, room, short, 0)
        self._market_work -= allowed - max(self._work, 0)
        return is_possible

    def _taking(self, section: str, room: list[int], short: list[int]) -> tuple[list[int], list[int]]:
        return (
            list(map(sub, room, [counts[section] for counts in self._limits])),
            list(map(sub, short, [counts[section] for counts in self._needs])),
        )

    def _greedy_meets(self, options: Sequence[str], barred: int, room: list[int], short: list[int]) -> bool:
        """Settles nearly every student. It leaves limits to the end, which is quicker."""
        bit, excludes = self._rulebook.bit, self._rulebook.excludes
        chosen: list[str] = []
        for counts, missing in zip(reversed(self._needs), reversed(short), strict=True):
            missing -= sum(map(counts.__getitem__, chosen))
            for section in sorted(options, key=counts.__getitem__, reverse=True):
                if missing <= 0:
                    break
                if not barred & bit[section]:
                    chosen.append(section)
                    barred |= excludes[section]
                    missing -= counts[section]
            if missing > 0:
                return False
        return all(
            sum(map(c.__getitem__, chosen)) <= left for c, left in zip(self._limits, room, strict=True)
        )

    def _search(
        self, options: Sequence[str], barred: int, room: list[int], short: list[int], depth: int
    ) -> bool:
        unmet = [(counts, missing) for counts, missing in zip(self._needs, short, strict=True) if missing > 0]
        if not unmet:
            return True
        bit = self._rulebook.bit
        options = [section for section in options if not barred & bit[section]]
        for counts, left in zip(self._limits, room, strict=True):
            options = [section for section in options if counts[section] <= left]
        self._work -= len(options) + 1
        if any(self._most(counts, options, room) < missing for counts, missing in unmet):
            return False
        counts = unmet[-1][0]
        options.sort(key=counts.__getitem__, reverse=True)
        for index, section in enumerate(options):
            if not counts[section]:
                break
            if self._work <= 0 or depth >= _DEEPEST:
                return True
            after = self._taking(section, room, short)
            if self._search(options[index + 1 :], self._rulebook.excludes[section], *after, depth + 1):
                return True
        return False

    def _most(self, counts: dict[str, int], options: Sequence[str], room: list[int]) -> int:
        """No schedule counts more: it has one section of each group that all clash, and keeps each limit."""
        bit, excludes = self._rulebook.bit, self._rulebook.excludes
        useful = sorted(filter(counts.__getitem__, options), key=counts.__getitem__, reverse=True)
        groups: list[int] = []
        best_of_group = []
        for section in useful:
            for index, joinable in enumerate(groups):
                if joinable & bit[section]:
                    groups[index] &= excludes[section]
                    break
            else:
                groups.append(excludes[section])
                best_of_group.append(counts[section])
        most = sum(best_of_group)
        for uses, left in zip(self._limits, room, strict=True):
            if useful and (least_use := min(map(uses.__getitem__, useful))):
                most = min(most, sum(best_of_group[: left // least_use]))
            unlimited = sum(counts[section] for section in useful if not uses[section])
            at_best_rate = (left * counts[section] // uses[section] for section in useful if uses[section])
            most = min(most, unlimited + max(at_best_rate, default=0))
        return most
