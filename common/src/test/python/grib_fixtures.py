"""Writes small synthetic GRIB files with ecCodes, and what xarray reads at some of their points.

Usage: grib_fixtures.py FOLDER GRIB_SET

It needs Debian's python3-eccodes and python3-cfgrib. GRIB_SET is that program of a recent ecCodes,
such as conda-forge's 2.48, since Debian's 2.28 writes no spatial differencing.
"""

import csv
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import eccodes
import numpy as np
import xarray as xr

Keys = dict[str, Any]
RANDOM = np.random.default_rng(1)
MISSING = 9999.0
FACES = [0, 5000, 12000, 6000, 0] + [0, 0.05, 0.3, 0.7, 1]


def box(south: float, north: float, west: float, east: float) -> Keys:
    return {"latitudeOfFirstGridPointInDegrees": north, "latitudeOfLastGridPointInDegrees": south,
            "longitudeOfFirstGridPointInDegrees": west, "longitudeOfLastGridPointInDegrees": east}


def gaussian(rows: list[int]) -> Keys:
    """Returns a global Gaussian grid with these rows in each half; it is regular if all agree."""
    edge = next(iter(eccodes.codes_get_gaussian_latitudes(len(rows))))
    keys = {"N": len(rows), "Nj": 2 * len(rows), **box(-edge, edge, 0, 360 - 360 / max(rows))}
    if len(set(rows)) > 1:
        return {**keys, "pl": rows + rows[::-1]}
    return {**keys, "Ni": rows[0], "iDirectionIncrementInDegrees": 360 / rows[0]}


REGIONAL = {"Ni": 7, "Nj": 5, **box(30, 50, 350, 20),
            "iDirectionIncrementInDegrees": 5, "jDirectionIncrementInDegrees": 5}
REVERSED = {**REGIONAL, "iScansNegatively": 1, "jScansPositively": 1, **box(50, 30, 40, 10)}
REGULAR = gaussian([16] * 4)
REDUCED = gaussian([20, 24, 28, 32])


def message(sample: str, keys: Keys, holes: bool = False) -> bytes:
    handle = eccodes.codes_grib_new_from_samples(sample)
    late = {"packingType": keys["packingType"]} if "packingType" in keys else {}
    for key, value in {"dataDate": 20010227, "dataTime": 0, "bitsPerValue": 16, **keys}.items():
        if isinstance(value, list):
            eccodes.codes_set_array(handle, key, value)
        elif key not in late:
            eccodes.codes_set(handle, key, value)
    size = sum(keys["pl"]) if "pl" in keys else keys["Ni"] * keys["Nj"]
    values = 11.5 + RANDOM.random(size) / 20 if keys.get("shortName") == "lnsp" \
        else 250 + 40 * RANDOM.random(size)
    if holes:
        eccodes.codes_set(handle, "bitmapPresent", 1)
        eccodes.codes_set(handle, "missingValue", MISSING)
        values[::3] = MISSING
    eccodes.codes_set_values(handle, values)
    for key, value in late.items():
        eccodes.codes_set(handle, key, value)
    return bytes(eccodes.codes_get_message(handle))


def steps(sample: str, keys: Keys, holes: bool = False) -> bytes:
    """Returns three forecast steps, which are out of order and cross the end of February."""
    return b"".join(message(sample, {**keys, "step": step}, holes) for step in (24, 0, 48))


def on_levels(sample: str, keys: Keys, levels: list[int]) -> bytes:
    return b"".join(steps(sample, {**keys, "shortName": "t", "level": one}) for one in levels)


def hybrid(edition: int) -> bytes:
    keys = {**REDUCED, "pv": [float(face) for face in FACES]}
    sample = f"reduced_gg_ml_grib{edition}"
    return on_levels(sample, keys, [1, 2, 3, 4]) + steps(
        sample, {**keys, "shortName": "lnsp", "level": 1})


def means(edition: int) -> bytes:
    return b"".join(
        message(f"regular_ll_sfc_grib{edition}",
                {**REGIONAL, "shortName": "prate" if edition == 2 else "skt",
                 "stepType": "avg", "stepRange": span})
        for span in ("0-24", "24-48"))


def repacked(content: bytes, packing: str) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        old, new = Path(scratch, "old"), Path(scratch, "new")
        old.write_bytes(content)
        subprocess.run([sys.argv[2], "-r", "-s", f"packingType=grid_{packing}", old, new],
                       check=True)
        return new.read_bytes()


def files() -> Iterator[tuple[str, str, bytes]]:
    """Yields each file's name, the variable to compare and its bytes."""
    for n in (1, 2):
        surface = {"shortName": "2t"}
        yield f"regional.grib{n}", "t2m", steps(f"regular_ll_sfc_grib{n}", REGIONAL | surface)
        yield f"reversed.grib{n}", "t2m", steps(f"regular_ll_sfc_grib{n}", REVERSED | surface)
        yield f"gaussian.grib{n}", "t", on_levels(f"regular_gg_pl_grib{n}", REGULAR, [850, 500])
        yield f"reduced.grib{n}", "sst", steps(
            f"reduced_gg_sfc_grib{n}", REDUCED | {"shortName": "sst"}, holes=True)
        yield f"hybrid.grib{n}", "t", hybrid(n)
        yield f"means.grib{n}", "prate" if n == 2 else "skt", means(n)
    for packing in ("complex", "complex_spatial_differencing", "jpeg"):
        keys = REGULAR | {"shortName": "msl", "packingType": f"grid_{packing}"}
        yield f"{packing}.grib2", "msl", steps("regular_gg_sfc_grib2", keys, packing == "jpeg")
    plain = steps("regular_gg_sfc_grib2", REGULAR | {"shortName": "msl"}, holes=True)
    for packing in ("complex", "complex_spatial_differencing"):
        yield f"recent_{packing}.grib2", "msl", repacked(plain, packing)


def refused() -> Iterator[tuple[str, bytes]]:
    keys = REGIONAL | {"shortName": "2t"}
    yield "ccsds.grib2", message("regular_ll_sfc_grib2", keys | {"packingType": "grid_ccsds"})
    yield "rotated.grib1", message("rotated_ll_sfc_grib1", keys)
    yield "overlapping.grib2", message("regular_ll_sfc_grib2", keys | {"step": 24}) + message(
        "regular_ll_sfc_grib2", keys | {"dataDate": 20010228})


def read(path: Path, name: str) -> Any:
    options = {"indexpath": "", "filter_by_keys": {"cfVarName": name}}
    field = xr.open_dataset(path, engine="cfgrib", backend_kwargs=options)[name]
    if field.attrs.get("GRIB_iScansNegatively"):
        # With ecCodes 2.28, cfgrib lists these longitudes eastward. grib_get_data has them right.
        field["longitude"] = np.sort(field.longitude.values)[::-1]
    return field


def points(path: Path, name: str) -> Iterator[list[Any]]:
    field = read(path, name)
    for _ in range(8):
        place = {dimension: RANDOM.integers(size) for dimension, size in field.sizes.items()}
        at = field.isel(place)
        pressure = 100 * float(at.isobaricInhPa) if "isobaricInhPa" in at.coords else ""
        if "hybrid" in at.coords:
            at = field.isel(place | {"hybrid": 1 + place["hybrid"] % 2})
            a, b = np.reshape(FACES, (2, -1))[:, int(at.hybrid) - 1:int(at.hybrid) + 1].mean(1)
            pressure = a + b * np.exp(float(read(path, "lnsp").isel(place, missing_dims="ignore")))
        # A mean is asked for in the middle of the day that ends at its valid time.
        time = at.valid_time.values - np.timedelta64(12 * path.name.startswith("means"), "h")
        yield [path.name, name, float(at.latitude), float(at.longitude),
               np.datetime_as_string(time, "m"), pressure, float(at)]


def main(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    with open(folder / "xarray.csv", "w", newline="") as out:
        table = csv.writer(out, lineterminator="\n")
        for file, name, content in files():
            (folder / file).write_bytes(content)
            table.writerows(points(folder / file, name))
    for file, content in refused():
        (folder / file).write_bytes(content)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
