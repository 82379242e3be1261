"""Whether a schedule in the making keeps its links."""

from aceei_desktop.support.jit import inner_kernel
from aceei_desktop.timetable.finishing.kernels.arrays import (
    Options,
    Rules,
    Workspace,
)


@inner_kernel
def links_hold(rules: Rules, options: Options, depth: int, groups: int, work: Workspace) -> bool:
    """Whether every link is met or can still be, and every linked part has a section that needs it."""
    unexplained = 0
    for option in work.path[:depth]:
        if option < 0:
            continue
        section = options.section[option]
        work.wanted[section] = not options.for_link_only[option]
        unexplained += options.for_link_only[option]
        for link in range(rules.first_link[section], rules.first_link[section + 1]):
            can_be_met = options.fixed[option]
            for other in rules.member[rules.first_member[link] : rules.first_member[link + 1]]:
                if work.chosen[other] >= 0 or work.depth_of[other] >= depth:
                    can_be_met = True
                    break
            if not can_be_met:
                return False
    if depth < groups:
        return depth == 0 or work.path[depth - 1] < 0 or _may_be_needed(rules, options, depth, groups, work)
    before = -1
    while unexplained and unexplained != before:
        before = unexplained
        for option in work.path[:depth]:
            if option >= 0 and work.wanted[options.section[option]]:
                section = options.section[option]
                for link in range(rules.first_link[section], rules.first_link[section + 1]):
                    meeting = part = 0
                    for other in rules.member[rules.first_member[link] : rules.first_member[link + 1]]:
                        if work.chosen[other] >= 0:
                            meeting, part = meeting + 1, other
                    if meeting == 1 and not work.wanted[part]:
                        work.wanted[part] = True
                        unexplained -= 1
    return unexplained == 0


@inner_kernel
def _may_be_needed(rules: Rules, options: Options, depth: int, groups: int, work: Workspace) -> bool:
    """Whether the option just chosen stands alone, or a chosen or later one has a link that names it."""
    latest = work.path[depth - 1]
    if not options.for_link_only[latest]:
        return True
    for option in work.order[: work.start[groups]]:
        section = options.section[option]
        if work.chosen[section] >= 0 or work.depth_of[section] >= depth:
            begin, end = rules.first_link[section], rules.first_link[section + 1]
            for other in rules.member[rules.first_member[begin] : rules.first_member[end]]:
                if other == options.section[latest]:
                    return True
    return False
