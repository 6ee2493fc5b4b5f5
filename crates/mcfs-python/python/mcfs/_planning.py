"""The planner."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from functools import partial
from operator import index
from typing import TYPE_CHECKING, Literal

from . import _native
from ._choice import Candidate, Choice
from ._messages import warning_of
from ._options import PlanOptions, Source
from ._request import Request, items
from ._result import Plan

if TYPE_CHECKING:
    from typing_extensions import Unpack


def plan(
    ground: Source,
    *,
    settings: str | os.PathLike[str] | None = None,
    selector: Literal["vehicle", "mcs", "cfs", "random"] | Callable[[Choice], int] | None = None,
    reached: float | str | Iterable[float | str] | None = None,
    progress: Callable[[float, str], object] | None = None,
    **options: Unpack[PlanOptions],
) -> Plan:
    """Plans one path for each robot.

    Args:
        ground: A path to any file that the command reads, a GeoJSON mapping, or anything with
            ``__geo_interface__``, such as a shapely geometry.
        settings: A TOML file of settings, which the keywords override.
        selector: What picks the stitches: a name, or a function that gives a candidate's index.
        reached: How far the lines of ``done`` were driven: lengths, or shares such as ``"45%"``.
        progress: A function that is told the share of the work that is done, and the stage.
        options: The flags of ``mcfs plan``, as in ``width=0.5, starts=[(1, 1)], turn_radius=2``.

    Raises:
        OSError: A file cannot be read.
        TypeError: A keyword is unknown, or its value is no geometry.
        ValueError: The input or an option is unusable, or there is no safe plan.
    """
    request = Request()
    if reached is not None:
        done = options.pop("done", None)
        if done is None or len(sources := items(done)) != 1:
            raise ValueError("reached needs exactly one plan, file or geometry as done")
        lengths = ",".join(map(str, items(reached)))
        request.set("done", f"{request.file('done', sources[0])}@{lengths}")
    request.set_all(options, PlanOptions.__optional_keys__)
    request.set("selector", None if callable(selector) else selector)
    name, file = request.file("ground", ground), None if settings is None else os.fsdecode(settings)
    select = partial(_select, selector) if callable(selector) else None
    with warning_of() as texts:
        planned = _native.plan(name, file, request.values, request.shapes, select, progress, texts)
        return Plan(planned)


def _select(
    selector: Callable[[Choice], int],
    candidates: list[tuple[tuple[float, float], float]],
    robot: int | None,
    random: int,
) -> int:
    chosen = index(selector(Choice([Candidate(*it) for it in candidates], robot, random)))
    if not -len(candidates) <= chosen < len(candidates):
        raise IndexError(f"the selector chose {chosen} of {len(candidates)} candidates")
    return chosen % len(candidates)
