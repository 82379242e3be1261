"""Links of Take with that no schedule could meet."""

from collections.abc import Mapping, Sequence

from aceei_desktop.market.checks.page import Page, quoted
from aceei_desktop.market.checks.rulebook import Rulebook
from aceei_desktop.market.model import Link

_WORK_PER_SECTION = 2_000  # Sections tried. A search that runs out gives the benefit of the doubt.


def check_links(page: Page, rulebook: Rulebook, rows: Mapping[str, int]) -> None:
    for section_id, links in rulebook.market.links.items():
        if rows[section_id] in page.faulty_rows:
            continue
        if not all(link.sections or link.name in rulebook.market.section(section_id).names for link in links):
            continue  # The unknown name has been reported.
        faults = [(link.name, fault) for link in links if (fault := _fault(rulebook, section_id, link))]
        if not faults and not _LinkSearch(rulebook).may_hold(section_id):
            names = ", ".join(link.name for link in links)
            faults = [(names, "its parts, and those that they need, never all fit in one week")]
        for name, fault in faults:
            message = (
                f"The link to {quoted(name)} can never be met: {fault}. Nobody can get {quoted(section_id)}."
            )
            remedy = "Correct the name or the times. Give each part, such as a lab, a Course of its own."
            page.warn(rows[section_id], "Take with", "impossible-link", message, remedy, name)


def _fault(rulebook: Rulebook, section_id: str, link: Link) -> str:
    market = rulebook.market
    parts = [market.section(other) for other in link.sections]
    if not parts:
        return "it names no other section"
    if all(part.course == market.section(section_id).course for part in parts):
        return "all that it names is of the same Course, of which a student takes one section"
    fitting = [part for part in parts if not rulebook.excludes[section_id] & rulebook.bit[part.id]]
    if not fitting:
        return "all that it names clashes with this section"
    return (
        "" if any(part.capacity for part in fitting) else "nothing that it names, and that fits, has a seat"
    )


class _LinkSearch:
    def __init__(self, rulebook: Rulebook) -> None:
        self._rulebook, self._work = rulebook, _WORK_PER_SECTION

    def may_hold(self, section_id: str) -> bool:
        return self._extend({section_id}, self._rulebook.excludes[section_id], self._links(section_id))

    def _links(self, section_id: str) -> tuple[Link, ...]:
        return self._rulebook.market.links.get(section_id, ())

    def _extend(self, held: set[str], barred: int, links: Sequence[Link]) -> bool:
        unmet = [link for link in links if held.isdisjoint(link.sections)]
        if not unmet or len(held) > 100:
            return True
        rulebook = self._rulebook
        for part in unmet[0].sections:
            self._work -= 1
            if self._work < 0:
                return True
            if not barred & rulebook.bit[part] and rulebook.market.section(part).capacity:
                further = (*unmet[1:], *self._links(part))
                if self._extend({*held, part}, barred | rulebook.excludes[part], further):
                    return True
        return False
