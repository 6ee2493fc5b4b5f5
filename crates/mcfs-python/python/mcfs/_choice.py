"""What a selector is asked."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Candidate:
    """One place at which two tracks can safely be stitched together."""

    position: tuple[float, float]
    """The middle of the stitch, in the ground's coordinates."""
    added_turning: float
    """How much more the path would turn, in radians."""


@dataclass(frozen=True)
class Choice:
    """The places at which two tracks can be joined. A selector gives the index of one."""

    candidates: list[Candidate]
    """There is at least one."""
    robot: int | None
    """The index of the robot whose path it is, if that is settled."""
    random: int
    """A number that follows from the seed, so that plans can be repeated."""

    def cheapest(self, cost: Callable[[Candidate], float]) -> int:
        """The index of the first candidate with the least cost."""
        return min(range(len(self.candidates)), key=lambda index: cost(self.candidates[index]))
