#!/usr/bin/python3
"""Times the collocate stage beside xarray's interp, on plain and on compressed NetCDF-4 files.

Each reads a CSV of records, interpolates every member linearly in latitude, longitude and time,
and stores the values. The peer and the floor are timed on the first few members, scaled up and
credited with every core. The other members are copies of those.
"""

import argparse
import multiprocessing
import os
import resource
import shutil
import statistics
import subprocess
import tempfile
import time
import zlib
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import netCDF4
import numpy as np
import pandas as pd
import xarray as xr

from harness import CORES, LAUNCHER, prepare, waves, winnow

ROWS, COLUMNS = 96, 192
DEFLATE_LEVEL = 4
STUDY = """
observations: {points: {path: ../records.csv, value: tas}}
metrics: {mean: {of: points, by: [month]}}
waves: [{design: design.csv, output: "run_{member}.nc"}]
"""


def write_member(path: Path, seed: int, days: int, compressed: bool) -> None:
    """Writes daily temperatures: a climate, a season, a travelling wave and half a K of noise."""
    random = np.random.default_rng(seed)
    lat = (np.arange(ROWS) + 0.5) * 180 / ROWS - 90
    lon = np.arange(COLUMNS) * 360 / COLUMNS
    day, y, x = np.ix_(np.arange(days), np.radians(lat), np.radians(lon))
    tas = 250 + 50 * np.cos(y) - 15 * np.sin(y) * np.cos(day * 2 * np.pi / 365)
    tas = tas + 6 * np.sin(2 * y) * np.sin(5 * x - day + seed)
    with netCDF4.Dataset(path, "w") as file:
        for name, values, units in (
            ("time", np.arange(days), "days since 2001-01-01"),
            ("lat", lat, "degrees_north"),
            ("lon", lon, "degrees_east"),
        ):
            file.createDimension(name, None if name == "time" else len(values))
            coordinate = file.createVariable(name, "f8", name)
            coordinate.units, coordinate[:] = units, values
        field = file.createVariable(
            "tas", "f4", ("time", "lat", "lon"), zlib=compressed, complevel=DEFLATE_LEVEL
        )
        field[:] = tas + random.normal(0, 0.5, tas.shape)


def write_members(folder: Path, members: int, distinct: int, days: int, compressed: bool) -> None:
    folder.mkdir()
    for member in range(1, members + 1):
        path = folder / f"run_{member}.nc"
        if member <= distinct:
            write_member(path, member, days, compressed)
        else:
            shutil.copyfile(folder / f"run_{member - distinct}.nc", path)
    (folder / "design.csv").write_text("member\n" + "\n".join(map(str, range(1, members + 1))))
    (folder / "study.yaml").write_text(STUDY)


def write_records(path: Path, count: int, days: int) -> None:
    """Writes records at random places and times, in no order."""
    random = np.random.default_rng(0)
    seconds = random.integers(0, (days - 1) * 86400, count)
    columns = {
        "lat": random.integers(-8900, 8900, count) / 100,
        "lon": random.integers(0, 36000, count) / 100,
        "time": np.datetime64("2001-01-01T00:00:00") + seconds,
        "tas": random.normal(280, 15, count).round(2),
    }
    pd.DataFrame(columns).to_csv(path, index=False)


def interpolate(folder: Path, timed: int, members: int) -> tuple[float, float]:
    """Runs the peer, and returns its seconds on one core for all the members, and its peak MB."""
    start = time.perf_counter()
    records = pd.read_csv(folder.parent / "records.csv", parse_dates=["time"])
    at = {name: xr.DataArray(records[name].values, dims="record") for name in records.columns[:3]}
    once = time.perf_counter() - start
    each = []
    for member in range(1, timed + 1):
        start = time.perf_counter()
        with xr.open_dataset(folder / f"run_{member}.nc") as file:
            field = file.tas.load()
        seam = field.isel(lon=[0]).assign_coords(lon=[360.0])
        values = xr.concat([field, seam], "lon").interp(at, assume_sorted=True)
        np.save(folder / f"peer_{member}.npy", values.values)
        each.append(time.perf_counter() - start)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return once + members * statistics.median(each), megabytes


def floor(folder: Path, timed: int, compressed: bool) -> float:
    """Returns the seconds on one core to read a member's bytes, and for zlib to inflate them."""
    chunks = []
    if compressed:
        with netCDF4.Dataset(folder / "run_1.nc") as file:
            for day in file["tas"][:].data:
                shuffled = day.view(np.uint8).reshape(-1, day.itemsize).T.tobytes()
                chunks.append(zlib.compress(shuffled, DEFLATE_LEVEL))
    buffer = bytearray(1 << 18)
    each = []
    for member in range(1, timed + 1):
        start = time.perf_counter()
        with open(folder / f"run_{member}.nc", "rb", buffering=0) as stream:
            while stream.readinto(buffer):
                pass
        for chunk in chunks:
            zlib.decompress(chunk, bufsize=4 * ROWS * COLUMNS)
        each.append(time.perf_counter() - start)
    return statistics.median(each)


def check(folder: Path, workspace: str, timed: int, records: int) -> None:
    """Compares the peer's members record by record, and leaves the rest of the export unread."""
    command = [LAUNCHER, "export", folder / "study.yaml", "collocated", "--workspace", workspace]
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE) as export:
        ours = pd.read_csv(
            export.stdout, usecols=["member", "record", "value"], nrows=timed * records
        )
        export.terminate()
    ours = ours[ours.member <= timed]
    theirs = np.array([np.load(folder / f"peer_{m}.npy") for m in range(1, timed + 1)])
    worst = np.abs(ours.value.values - theirs[ours.member - 1, ours.record - 1]).max()
    if not worst < 1e-8:
        raise SystemExit(f"The values differ from xarray's by up to {worst} K.")
    print(f"  {len(ours):,} values agree to {worst:.0e} K")


def compare(folder: Path, options: argparse.Namespace, compressed: bool) -> None:
    size = (folder / "run_1.nc").stat().st_size / 2**20
    print(f"{folder.name}: {options.members} members of {size:.1f} MB, {options.records:,} records")
    runs, ratios = [], []
    for run in range(options.runs):
        # A process of its own gives the peer's memory, and keeps this one small.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            future = pool.submit(interpolate, folder, options.timed, options.members)
            peer, peer_mb = future.result()
        with tempfile.TemporaryDirectory(dir=folder) as workspace:
            whole = winnow("collocate", folder / "study.yaml", "--workspace", workspace, heap="2g")
            stage = waves(Path(workspace))[0]["stages"]["collocate"]["seconds"]
            if run == 0:
                check(folder, workspace, options.timed, options.records)
        runs.append((stage, whole.seconds, whole.megabytes, peer / CORES, peer_mb))
        ratios.append(peer / CORES / stage)
    stage, command, megabytes, peer, peer_mb = np.median(runs, axis=0)
    least = floor(folder, options.timed, compressed) * options.members / CORES
    print(f"  Winnow: {stage:.1f} s ({command:.1f} s as a command), {megabytes:.0f} MB")
    print(f"  xarray: {peer:.1f} s when credited with {CORES} cores, {peer_mb:.0f} MB on each")
    print(f"  Floor: {least:.2f} s, so Winnow runs at {least / stage:.1%} of that limit")
    print(f"  Ratio: {np.median(ratios):.2f}, the median of {np.round(ratios, 2)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--members", type=int, default=100)
    parser.add_argument("--records", type=int, default=500_000)
    parser.add_argument("--days", type=int, default=365)
    parser.add_argument("--timed", type=int, default=5, help="members that the peer works on")
    parser.add_argument("--runs", type=int, default=3, help="runs to take the median of")
    parser.add_argument("--files", choices=["plain", "compressed"], help="only this kind")
    options = parser.parse_args()
    options.timed = min(options.timed, options.members)
    prepare()

    for kind in [options.files] if options.files else ["plain", "compressed"]:
        with tempfile.TemporaryDirectory() as name:
            folder, compressed = Path(name) / kind, kind == "compressed"
            write_records(folder.parent / "records.csv", options.records, options.days)
            write_members(folder, options.members, options.timed, options.days, compressed)
            os.sync()
            compare(folder, options, compressed)


if __name__ == "__main__":
    main()
