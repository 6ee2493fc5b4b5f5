"""A plan and its paths."""

from __future__ import annotations

import json
import os
import pathlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native
from ._messages import warning_of
from ._options import SaveOptions
from ._request import Request

if TYPE_CHECKING:
    from numpy.typing import NDArray
    from typing_extensions import Unpack


@dataclass(frozen=True, eq=False)
class Path:
    """What one robot drives."""

    coordinates: NDArray[np.float64]
    """A row of x and y for each vertex, in the ground's coordinates."""
    timetable: NDArray[np.float64]
    """For each vertex, the seconds at which the robot arrives and departs."""
    properties: dict[str, Any] = field(repr=False)
    """As in the GeoJSON plan: ``length``, ``covering`` and so on."""

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return {"type": "LineString", "coordinates": self.coordinates.tolist()}


class Plan:
    """One path for each robot, as :func:`mcfs.plan` gives them. It prints as a summary."""

    def __init__(self, planned: _native.Planned) -> None:
        self._planned = planned

    @cached_property
    def paths(self) -> list[Path]:
        """In the order of the robots."""
        features = self.__geo_interface__["features"]
        lines = [it for it in features if it["geometry"]["type"] == "LineString"]
        return [
            Path(np.array(line["geometry"]["coordinates"]), np.array(times), line["properties"])
            for line, times in zip(lines, self._planned.times(), strict=True)
        ]

    @cached_property
    def metrics(self) -> dict[str, Any]:
        """The members of the command's JSON summary: ``coverage``, ``finish`` and so on."""
        return dict(json.loads(self._planned.summary_json()))

    def save(
        self, path: str | os.PathLike[str], **options: Unpack[SaveOptions]
    ) -> list[pathlib.Path]:
        """Writes the format that the extension names, and gives the files that were written.

        Args:
            path: A format that holds one robot's path gets a numbered file for each.
            options: The command's flags for output, as in ``altitude=40``. They override
                those in the plan's ``settings``.

        Raises:
            OSError: A file cannot be written. None is then half written.
            ValueError: The format does not suit the plan, or the file is one of its inputs.
        """
        request = Request()
        request.set_all(options, SaveOptions.__optional_keys__)
        request.set("output", os.fsdecode(path))
        with warning_of() as texts:
            return self._planned.save(request.values, texts)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return dict(json.loads(self._planned.geojson()))

    def _repr_svg_(self) -> str:
        return self._planned.svg()

    def __str__(self) -> str:
        return self._planned.summary()

    def __repr__(self) -> str:
        robots, finish = self.metrics["robots"], self.metrics["finish"]
        return f"<mcfs.Plan for {robots} robot(s), finished in {finish:.0f} s>"
