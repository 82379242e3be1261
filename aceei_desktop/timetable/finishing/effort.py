"""Limits on work that is counted, never timed, so that a result does not depend on the machine."""

from aceei_desktop.support.jobs import Job


class Effort:
    """Work is in about the seconds that it takes on a laptop."""

    def __init__(self, job: Job, left: float) -> None:
        self.job = job
        self.left = left

    @property
    def is_spent(self) -> bool:
        return self.left <= 0 or self.job.is_stopped()

    def searched(self, nodes: int) -> None:
        self.left -= nodes * 5e-8

    def pivoted(self, pivots: int, rows: int, columns: int) -> None:
        self.left -= (50 + pivots) * (rows + columns) * 3e-8
