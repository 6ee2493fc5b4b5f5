"""Prints src/frame/datums.tsv from the EPSG dataset in PROJ's database. It needs pyproj.

python crates/mcfs-io/scripts/datums.py > crates/mcfs-io/src/frame/datums.tsv
"""

import re
import sqlite3
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyproj
from pyproj._crs import Datum
from pyproj.transformer import Transformer, TransformerGroup

GEOD = pyproj.Geod(ellps="WGS84")
ARC_SECOND = np.radians(1 / 3600)
DRIFT = 2.0
"""The metres by which a modern datum may differ from WGS 84."""
REALISATION = re.compile(
    r"International Terrestrial Reference Frame|IG[Sb]\d|World Geodetic System 1984"
    r"|European Terrestrial Reference|ETRS89|North American Datum (of )?1983|NAD83|SIRGAS"
    r"|China 2000|Geocentric Datum of Australia|Australian Terrestrial Reference Frame"
    r"|Latvian coordinate system 2020"
)
"""Frames that are tied to the ITRF by definition, whatever shifts EPSG lists for them."""
PARAMETERS = ("x", "y", "z", "rx", "ry", "rz", "s")
HARMLESS_STEPS = {"pipeline", "noop", "axisswap", "unitconvert", "push", "pop", "cart", "longlat"}


class Shift(NamedTuple):
    accuracy: float
    size: float
    bounds: tuple[float, ...]
    helmert: tuple[float, ...]
    displacement: float


def helmert(pipeline: str) -> tuple[float, ...] | None:
    """A PROJ pipeline as one position vector transformation, if it is one."""
    total = np.zeros(7)
    for step in pipeline.split("step"):
        given = dict(word.lstrip("+").partition("=")[::2] for word in step.split())
        if given.get("proj", "noop") in HARMLESS_STEPS:
            continue
        if given["proj"] not in ("helmert", "molobadekas"):
            return None
        terms = np.array([float(given.get(key, 0)) for key in PARAMETERS])
        if given.get("convention") == "coordinate_frame":
            terms[3:6] *= -1
        pivot = np.array([float(given.get(key, 0)) for key in ("px", "py", "pz")])
        terms[:3] -= np.cross(terms[3:6] * ARC_SECOND, pivot) + terms[6] * 1e-6 * pivot
        # The terms are so small that steps add up.
        total += -terms if "inv" in given else terms
    return tuple(total.round(5) + 0.0)


def shift(system: pyproj.CRS, operation: Transformer) -> Shift | None:
    terms, area = helmert(operation.definition), operation.area_of_use
    if terms is None or area is None or "allpark" in operation.description:
        return None
    span = (area.east - area.west) % 360 or 360
    middle = (area.west + span / 2, (area.south + area.north) / 2)
    degrees_per_unit = np.degrees(system.axis_info[0].unit_conversion_factor)
    moved = operation.transform(*np.divide(middle, degrees_per_unit))
    # Some operations also turn the longitudes, which the seven parameters would leave out.
    definition = re.sub(r"\+towgs84=\S+", "", system.to_proj4())
    ours = pyproj.CRS(f"{definition} +towgs84={','.join(map(str, terms))}")
    if (
        GEOD.inv(*moved, *Transformer.from_crs(ours, 4326, always_xy=True).transform(*middle))[2]
        > 1
    ):
        return None
    displacement = GEOD.inv(*middle, *moved)[2]
    accuracy = operation.accuracy if operation.accuracy >= 0 else 999
    return Shift(accuracy, span * (area.north - area.south), area.bounds, terms, displacement)


def shifts(system: pyproj.CRS) -> list[Shift]:
    """The shifts that need no grid, in the order in which PROJ prefers them."""
    # A few datums are tied to WGS 84 only by a grid, and to ETRS89 without one.
    for target in (4326, 4258):
        operations = TransformerGroup(system, target, always_xy=True).transformers
        if found := {it for operation in operations if (it := shift(system, operation))}:
            return sorted(found)
    return []


def is_modern(name: str, radius: float, found: list[Shift]) -> bool:
    is_near = bool(found) and all(it.displacement <= DRIFT for it in found)
    is_known = is_near and found[0].accuracy <= DRIFT
    return abs(radius - GEOD.a) < 1.5 and (is_known or bool(REALISATION.match(name)))


def distinct(names: list[str]) -> list[str]:
    """One of each set of names that differ only in case, punctuation or ESRI's prefix."""
    spellings = {re.sub(r"^d_|^gcs_|[\W_]", "", name.lower()): name for name in reversed(names)}
    return list(reversed(spellings.values()))


def main() -> None:
    warnings.simplefilter("ignore")
    database = sqlite3.connect(Path(pyproj.datadir.get_data_dir()) / "proj.db")

    # Some of EPSG's aliases name only a country, and so several datums.
    aliases = (
        "select alt_name from alias_name as it where (table_name, auth_name, code) = "
        "('geodetic_datum', 'EPSG', ?) and (source != 'EPSG' or not exists (select 1 from "
        "alias_name where (table_name, alt_name) = (it.table_name, it.alt_name) "
        "and code != it.code))"
    )
    version = pyproj.database.get_database_metadata("EPSG.VERSION")
    print(f"# From the EPSG dataset {version}, which IOGP owns: https://epsg.org/terms-of-use.html")
    print("# Written by scripts/datums.py. datum.rs explains the columns.")
    datums = (
        "select code, name from geodetic_datum where auth_name = 'EPSG' order by deprecated, code"
    )
    for code, name in database.execute(datums).fetchall():
        systems = database.execute(
            "select code, name from geodetic_crs where (auth_name, datum_code) = ('EPSG', ?) "
            "and type like 'geographic%' order by deprecated, type, code",
            (code,),
        ).fetchall()
        names = [name, *(row[-1] for row in [*database.execute(aliases, (code,)), *systems])]
        ellipsoid = Datum.from_epsg(code).ellipsoid or pyproj.CRS(systems[0][0]).ellipsoid
        if ellipsoid is None:
            raise ValueError(f"datum {code} has no ellipsoid")
        found = shifts(pyproj.CRS(systems[0][0])) if systems else []
        modern = is_modern(name, ellipsoid.semi_major_metre, found)
        axes = (f"{axis:.4f}" for axis in (ellipsoid.semi_major_metre, ellipsoid.semi_minor_metre))
        print(code, "modern" if modern else "local", *axes, *distinct(names), sep="\t")
        for it in [] if modern else found:
            print("", *(f"{n:.10g}" for n in (*it.bounds, it.accuracy, *it.helmert)), sep="\t")


if __name__ == "__main__":
    main()
