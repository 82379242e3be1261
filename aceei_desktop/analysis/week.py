"""Lays a schedule's meetings out as a week."""

from collections.abc import Iterable
from typing import NamedTuple

from aceei_desktop.market.sections import Meeting, Section


class Block(NamedTuple):
    """Meetings that share an hour, as in different terms, stand side by side: this is `lane` of `lanes`."""

    section: Section
    meeting: Meeting
    lane: int
    lanes: int


def weekly_blocks(sections: Iterable[Section]) -> list[Block]:
    meetings = [(meeting, section) for section in sections for meeting in section.meetings]
    meetings.sort(key=lambda entry: (entry[0], entry[1].terms, entry[1].id))
    overlapping: list[list[tuple[Meeting, Section]]] = []
    busy_until = (-1, 0)
    for meeting, section in meetings:
        if (meeting.day, meeting.start) >= busy_until:
            overlapping.append([])
        overlapping[-1].append((meeting, section))
        busy_until = max(busy_until, (meeting.day, meeting.end))
    return [block for together in overlapping for block in _side_by_side(together)]


def _side_by_side(meetings: list[tuple[Meeting, Section]]) -> list[Block]:
    lane_ends: dict[int, int] = {}
    placed = []
    for meeting, section in meetings:
        lane = next((lane for lane, end in lane_ends.items() if end <= meeting.start), len(lane_ends))
        lane_ends[lane] = meeting.end
        placed.append((section, meeting, lane))
    return [Block(*place, len(lane_ends)) for place in placed]
