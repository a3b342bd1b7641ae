#!/usr/bin/python3
"""Shows how `winnow reduce` grows with members and records, and that a member may exceed the heap.

The data are synthetic and linear in latitude, so every result is checked against its closed form.
"""

import argparse
import io
import os
import tempfile
from pathlib import Path
from typing import NamedTuple

import netCDF4
import numpy as np
import pandas as pd

from harness import prepare, waves, winnow

STUDY = """
observations: {points: {path: records.csv, value: v}}
metrics: {mean: {of: points, by: [month]}}
waves: [{design: design.csv, output: "run_{member}.nc"}]
"""


class Cost(NamedTuple):
    """The seconds of each step and of the whole command, and its peak memory."""

    observations: float
    collocate: float
    reduce: float
    command: float
    megabytes: float

    def __str__(self) -> str:
        times = (f"{name} {seconds:.1f} s" for name, seconds in zip(self._fields, self[:-1]))
        return f"{', '.join(times)}, {self.megabytes:.0f} MB"


def write_members(folder: Path, members: int, days: int, rows: int) -> None:
    """Writes daily means of v = member + latitude on a grid of rows × 2 rows."""
    lat = (np.arange(rows) + 0.5) * 180 / rows - 90
    for member in range(1, members + 1):
        with netCDF4.Dataset(folder / f"run_{member}.nc", "w", format="NETCDF3_64BIT") as file:
            for name, size in (("time", None), ("lat", rows), ("lon", 2 * rows), ("two", 2)):
                file.createDimension(name, size)
            file.createVariable("lat", "f8", "lat")[:] = lat
            file.createVariable("lon", "f8", "lon")[:] = np.arange(2 * rows) * 180 / rows
            time = file.createVariable("time", "f8", "time")
            time.units, time.bounds = "days since 2001-01-01", "edges"
            edges = file.createVariable("edges", "f8", ("time", "two"))
            values = file.createVariable("v", "f4", ("time", "lat", "lon"))
            field = np.repeat(member + lat[:, None], 2 * rows, axis=1).astype("f4")
            time[:], edges[:] = np.arange(days) + 0.5, np.arange(days)[:, None] + [0, 1]
            for day in range(days):
                values[day] = field
    (folder / "design.csv").write_text("member\n" + "\n".join(map(str, range(1, members + 1))))
    (folder / "study.yaml").write_text(STUDY)


def write_records(folder: Path, count: int, days: int) -> None:
    """Writes records at random places and times, in no order, that observe their own latitude."""
    random = np.random.default_rng(1)
    with open(folder / "records.csv", "w") as file:
        file.write("lat,lon,time,v\n")
        for first in range(0, count, 100_000):
            size = min(100_000, count - first)
            lat = (random.integers(-8000, 8000, size) / 100).tolist()
            lon = (random.integers(0, 36000, size) / 100).tolist()
            times = np.datetime64("2001-01-01T00:00:00") + random.integers(0, days * 86400, size)
            rows = zip(lat, lon, np.datetime_as_string(times).tolist())
            file.writelines(f"{y},{x},{time},{y}\n" for y, x, time in rows)


def stage_seconds(workspace: Path) -> tuple[float, float, float]:
    """Splits the collocate stage at the moment when the driver had stored the last records."""
    stages = waves(workspace)[0]["stages"]
    stored, collocated = (
        max(part.stat().st_mtime for part in workspace.glob(f"wave-1/collocate-*/{table}/part-*"))
        for table in ("record-keys", "values")
    )
    tasks = collocated - stored
    return stages["collocate"]["seconds"] - tasks, tasks, stages["reduce"]["seconds"]


def reduce_and_check(folder: Path, heap: str) -> Cost:
    with tempfile.TemporaryDirectory(dir=folder) as workspace:
        study = (folder / "study.yaml", "--workspace", workspace)
        run = winnow("reduce", *study, heap=heap)
        cost = Cost(*stage_seconds(Path(workspace)), run.seconds, run.megabytes)
        metrics, targets = (
            pd.read_csv(io.StringIO(winnow("export", *study, table).output))
            for table in ("metrics", "targets")
        )
    both = metrics.merge(targets, on="part")
    if both.empty or not np.allclose(both.value_x - both.value_y, both.member, rtol=0, atol=1e-4):
        raise SystemExit("The monthly means differ from their closed form.")
    return cost


def measure(folder: Path, label: str, heap: str, runs: int) -> Cost:
    os.sync()
    costs = [reduce_and_check(folder, heap) for _ in range(runs)]
    cost = Cost(*np.median(costs, axis=0))
    print(f"{label}: {cost}", flush=True)
    return cost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=float, default=1e7, help="the larger number of them")
    parser.add_argument("--members", type=int, default=100, help="the larger number of them")
    parser.add_argument("--days", type=int, default=365)
    parser.add_argument("--runs", type=int, default=3, help="runs to take the median of")
    parser.add_argument("--only", choices=["members", "records", "file"], help="what is to grow")
    options = parser.parse_args()
    prepare()

    most = round(options.records)
    members, records = max(1, options.members // 10), most // 10
    larger = {"members": (10 * members, records), "records": (members, most)}
    sizes = [size for name, size in larger.items() if options.only in (None, name)]
    costs = []
    for members, records in [(members, records), *sizes] if sizes else []:
        with tempfile.TemporaryDirectory() as name:
            write_members(Path(name), members, options.days, 96)
            write_records(Path(name), records, options.days)
            label = f"{members:,} members, {records:,} records"
            costs.append(measure(Path(name), label, "4g", options.runs))
        if len(costs) > 1:
            ratios = zip(Cost._fields, np.divide(costs[-1], costs[0]))
            print(f"  Ratio: {', '.join(f'{field} {ratio:.1f}' for field, ratio in ratios)}")

    if options.only in (None, "file"):
        with tempfile.TemporaryDirectory() as name:
            write_members(Path(name), 1, options.days, 720)
            write_records(Path(name), most // 100, options.days)
            size = (Path(name) / "run_1.nc").stat().st_size / 2**20
            measure(Path(name), f"{size:,.0f} MB member, 600 MB heap", "600m", options.runs)


if __name__ == "__main__":
    main()
