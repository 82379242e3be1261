"""What the search reads and writes. An option is one section that one student could hold."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aceei_desktop.support.jit import by_reference

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

# What a step must not lower for a student. Under all three, nobody becomes shorter.
UTILITY, MERIT, NOTHING = range(3)

# A student's access to an option.
OPEN, BARRED, LOCKED = range(3)

# The columns of `Costs.terms`: per seat missing, for moving down, per unit of weight lost, and of utility.
MISSING, DOWN, LOST, GAINED = range(4)


@by_reference
class Rules(NamedTuple):
    """A market's clashes, links and rules. Each `first_...` array says where an owner's entries start."""

    clashes: Flags
    is_course: Flags
    first_link: Ints
    first_member: Ints
    member: Ints
    part_of: Ints  # By section: the course that is never held without one of this one's, or -1.
    links_back: Flags  # By section: whether it is never held without that course either.
    counts: Ints  # By kind of rule and section: what holding it adds.
    first_rule: Ints
    kind: Ints
    amount: Ints
    seat_size: Ints  # What one missing seat stands for; 0 marks an `at most`.
    names_sections: Flags
    first_pair: Ints
    pair: Ints  # Rows of two sections and their adjustment.


@by_reference
class Options(NamedTuple):
    """In order of student, then of group. A schedule has at most one option of a group."""

    first: Ints
    section: Ints
    group: Ints
    weight: Ints
    held: Flags
    fixed: Flags
    for_link_only: Flags
    protected: int
    fills_every_group: bool


@by_reference
class Costs(NamedTuple):
    """A schedule costs the sum of its options, and its student's `terms`.

    The search looks for those that cost less than the held one plus the student's `limit`,
    and give up only one held course if `drops_one` says so.
    """

    option: Floats
    access: Ints
    terms: Floats
    limit: Floats
    drops_one: Flags


@by_reference
class Found(NamedTuple):
    """Schedules, as runs of options. `lost` is 0 unless moved down; `cost` is relative to the held one."""

    student: Ints
    missing: Ints
    lost: Ints
    cost: Floats
    first: Ints
    option: Ints


@by_reference
class Workspace(NamedTuple):
    """One student's search. Tables by depth describe the groups from that depth on."""

    order: Ints  # Options, by group and then by cost.
    start: Ints  # By depth: where the group starts in `order`.
    skip_at: Ints  # By depth: which branch takes nothing from the group, or -1.
    held_at: Ints  # By depth: the held course that `drops_one` guards, or -1.
    parent_at: Ints  # By depth: the group with which this one is held, or -1.
    depth_of: Ints  # By section, or -1.
    chosen: Ints  # By section: the option, or -1.
    wanted: Flags
    hope: Ints  # By section: its weight and its positive pairs.
    cost_moved: Floats  # By section: from its parts, or to its parent.
    weight_moved: Ints
    cheapest: Floats  # By `may_drop`, depth and number of courses.
    richest: Floats
    reach: Ints  # By depth and rule: the most that can still be added.
    total: Ints
    floor: Ints
    ceiling: Ints
    per_course: (
        Ints  # By rule: the least (`at most`) or the most (`at least`) that a course adds; 0: unknown.
    )
    path: Ints
    branch: Ints
    cost: Floats
    utility: Ints
    may_drop: Ints  # By depth: 1 while a held course may still be given up.
