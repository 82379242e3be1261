"""Runs in the peer's environment: a task on standard input, its schedules on standard output."""

import json
import sys
import time

from fairpyx import Instance, divide
from fairpyx.algorithms.course_match.main_course_match import course_match_algorithm

task = json.load(sys.stdin)
if sys.platform == "linux":
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (task["megabytes"] * 2**20,) * 2)
began = time.perf_counter()
held = divide(
    course_match_algorithm, Instance(**task["instance"]), budget=task["budgets"], time=task["search_seconds"]
)
print(json.dumps({"seconds": time.perf_counter() - began, "held": held}))
