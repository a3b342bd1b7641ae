"""Writes what xarray makes of a synthetic field, for BinsAndStepsTest.

Run it with Debian's python3 and python3-xarray, from the repository's root.
"""

from pathlib import Path
from typing import Any, Callable

import numpy as np
import pandas as pd
import xarray as xr

times = pd.date_range("2001-01-01", periods=24, freq="MS") + pd.Timedelta(days=14)
coords: dict[str, Any] = {
    "time": times, "p": [1000, 850, 700, 500], "lat": [-75, -40, -5, 10, 30, 90],
    "lon": [0, 100, 200, 300]}
shape = [len(values) for values in coords.values()]
n = xr.DataArray(np.arange(np.prod(shape)).reshape(shape), coords, list(coords))
observed = np.sin(0.7 * n) + n.lat / 50 + n.time.dt.month / 6
model = np.cos(1.3 * n) + 0.5 * observed + n.p / 1000
area = np.cos(np.radians(0.9 * n.lat)) * xr.ones_like(n)
error = 0.1 + 0.05 * (n % 3)


def mean(field: Any, dims: Any = None, weights: Any = area) -> Any:
    weights = weights.mean([dim for dim in weights.dims if dim not in field.dims])
    return (field * weights).sum(dims) / (weights * xr.ones_like(field)).sum(dims)


def correlation(field: Any, other: Any) -> Any:
    a, b = field - mean(field), other - mean(other)
    return mean(a * b) / np.sqrt(mean(a * a) * mean(b * b))


def cycle(field: Any) -> Any:
    return field.groupby("time.month").mean()


def parts(field: Any, **boxes: Any) -> dict[str, Any]:
    return {name.replace("_", " "): mean(field.sel(box)) for name, box in boxes.items()}


def slope_of_peaks(field: Any) -> Any:
    peaks = field.groupby("time.year").max(...)
    return peaks[1] - peaks[0]


METRICS: dict[str, Callable[[Any], dict[str, Any]]] = {
    "by: lat, bins: {lat: 60}": lambda f: parts(f, **{
        "90S-30S": {"lat": [-75, -40]}, "30S-30N": {"lat": [-5, 10]},
        "30N-90N": {"lat": [30, 90]}}),
    "by: lat, where: {lat: [-10, 10]}": lambda f: parts(f, **{
        "5S": {"lat": [-5]}, "10N": {"lat": [10]}}),
    "by: lon, bins: {lon: [-90, 90, 150]}": lambda f: parts(f, **{
        "90W-90E": {"lon": [0, 300]}, "90E-150E": {"lon": [100]}}),
    "by: [lat, level], bins: {lat: [0, 45], pressure: [1000, 850, 600 hPa]}": lambda f: parts(f, **{
        "0N-45N_850hPa-1000hPa": {"lat": [10, 30], "p": [1000, 850]},
        "0N-45N_600hPa-850hPa": {"lat": [10, 30], "p": [700]}}),
    "reduce: correlation": lambda f: {"": correlation(f, observed)},
    "first: {by: [cell, time], reduce: max}": lambda f: {"": mean(f.max("p"))},
    "first: {by: [cell, level, month_of_year]}, reduce: rmsd":
        lambda f: {"": np.sqrt(mean((cycle(f) - cycle(observed)) ** 2))},
    "first: {by: [cell, level]}, reduce: correlation":
        lambda f: {"": correlation(f.mean("time"), observed.mean("time"))},
    "by: year, first: {by: lat}, reduce: sd, weight: 1": lambda f: {
        str(year): one.mean(["time", "p", "lon"]).std() for year, one in f.groupby("time.year")},
    "first: {by: [cell, time], reduce: sum, weight: pressure}":
        lambda f: {"": mean((f * f.p * 100).sum("p"))},
    "first: {by: time, weight: value ^ 2}, transform: pressure, weight: 1":
        lambda f: {"": mean(f.p * 100 * xr.ones_like(f), ["p", "lat", "lon"], f ** 2).mean()},
    "first: {by: year, reduce: max}, reduce: {slope: {per: year}}":
        lambda f: {"": slope_of_peaks(f)},
    "first: {by: cell, reduce: rmsd}, reduce: max":
        lambda f: {"": np.sqrt(((f - observed) ** 2).mean(["time", "p"])).max()},
}

# The standard deviations that independent errors of the records give, in closed form.
ERRORS = {
    "first: {by: [cell, time], reduce: sum, weight: pressure}":
        np.sqrt(((error * n.p * 100 * area) ** 2).sum()) / area.isel(p=0).sum(),
    "first: {by: [cell, level, month_of_year]}, reduce: rmsd": np.sqrt(mean(cycle(error ** 2) / 2)),
    "first: {by: cell, reduce: rmsd}, reduce: max": np.sqrt((error ** 2).mean(["time", "p"])).max(),
    "reduce: correlation":
        1 - np.sqrt(1 - mean(error ** 2) / mean((observed - mean(observed)) ** 2)),
}

lines = []
for keys, metric in METRICS.items():
    targets = metric(observed)
    for part, value in metric(model).items():
        numbers = (value, targets[part], ERRORS.get(keys, np.nan))
        lines.append("|".join([keys, part, *(repr(float(x)) for x in numbers)]))
out = Path("common/src/test/resources/metrics/xarray.txt")
out.parent.mkdir(exist_ok=True)
out.write_text("\n".join(lines).replace("nan", "NaN") + "\n")
