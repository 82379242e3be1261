"""Limits on work that is counted, never timed, so that a result does not depend on the machine."""

from aceei_desktop.support.jobs import Job

_NODE = 1.5e-7
PIVOT = 3e-8


class Effort:
    """Work is in about the seconds that it takes on a laptop."""

    def __init__(self, job: Job, left: float, whole: "Effort | None" = None) -> None:
        self.job = job
        self.left = left
        self._whole = whole

    @property
    def is_spent(self) -> bool:
        return self.left <= 0 or self.job.is_stopped()

    def spend(self, work: float) -> None:
        self.left -= work
        if self._whole:
            self._whole.spend(work)

    def searched(self, nodes: int) -> None:
        self.spend(nodes * _NODE)

    def pivoted(self, pivots: int, size: int) -> None:
        """`size` counts the programme's rows and columns."""
        self.spend((100 + pivots) * size * PIVOT)

    def part(self, work: float) -> "Effort":
        """What that spends is spent here too."""
        return Effort(self.job, work, self)
