"""From keywords to the words of the command line, which alone knows what they mean."""

import json
import os
from collections.abc import Collection, Iterable, Mapping
from numbers import Number
from typing import Any

from . import _native

FLAGS = {keyword: (flag, value, repeats) for keyword, flag, value, repeats in _native.flags()}
"""For each keyword: its flag, the name of its value if it takes one, and whether it repeats."""


class Words:
    """A command line, and the texts that stand in for some of its files."""

    def __init__(self) -> None:
        self.words: list[str] = []
        self.texts: list[tuple[str, str]] = []

    def add_all(self, options: Mapping[str, object], known: Collection[str]) -> None:
        for keyword, value in options.items():
            if keyword not in known:
                raise TypeError(f"unexpected keyword argument {keyword!r}")
            self.add(keyword, value)

    def add(self, keyword: str, value: object, suffix: str = "") -> None:
        flag, value_name, is_repeatable = FLAGS[keyword]
        if value is None:
            return
        if value_name is None:
            if value not in (True, False):
                raise TypeError(f"{keyword} must be True or False, not {value!r}")
            self.words += [f"--{flag}"] if value else []
            return
        if value_name == "X,Y":
            value = getattr(value, "geoms", value)
        values = items(value) if is_repeatable else [value]
        if value_name == "X,Y" and values and all(isinstance(it, Number) for it in values):
            values = [values]
        for one in values:
            word = self.file(keyword, one) if value_name.startswith("FILE") else spelled(one)
            self.words.append(f"--{flag}={word}{suffix}")

    def file(self, keyword: str, source: object) -> str:
        """The name of a file, or of a text that holds a geometry."""
        if isinstance(source, str | os.PathLike):
            return os.fsdecode(source)
        shape = getattr(source, "__geo_interface__", source)
        if not isinstance(shape, Mapping):
            kind = type(source).__name__
            raise TypeError(f"{keyword} must be a path or have __geo_interface__, unlike {kind}")
        # A GeoDataFrame leaves its system out of its interface.
        if (crs := getattr(source, "crs", None)) is not None and hasattr(crs, "to_epsg"):
            name = f"EPSG:{code}" if (code := crs.to_epsg()) else crs.to_wkt()
            shape = {**shape, "crs": {"type": "name", "properties": {"name": name}}}
        earlier = sum(name.startswith(f"<{keyword}") for name, _ in self.texts)
        name = f"<{keyword} {earlier + 1}>" if earlier else f"<{keyword}>"
        self.texts.append((name, json.dumps(dict(shape), default=_plain)))
        return name


def items(value: object) -> list[object]:
    """The items of a collection, or else the value alone."""
    is_one = isinstance(value, str | bytes | Mapping) or hasattr(type(value), "__geo_interface__")
    return list(value) if isinstance(value, Iterable) and not is_one else [value]


def spelled(value: object) -> str:
    """A word, a number, or numbers and points with commas between them."""
    shape = getattr(value, "__geo_interface__", None)
    if shape is not None and shape["type"] == "Point":
        return spelled(shape["coordinates"][:2])
    parts = items(value)
    return str(value) if parts and parts[0] is value else ",".join(map(spelled, parts))


def _plain(value: Any) -> object:  # noqa: ANN401
    """Arrays become lists. Any other thing is a property, such as a date, and becomes text."""
    return value.tolist() if hasattr(value, "tolist") else str(value)
