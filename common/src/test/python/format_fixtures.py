"""Writes a small file for each format, layout and filter into a folder (resources/formats)."""

import bz2
import gzip
import os
import subprocess
import sys

import h5py
import netCDF4
import numpy as np

CUBE = np.arange(7 * 5 * 6, dtype="f4").reshape(7, 5, 6)


def classic(path: str, variant: str, kinds: list[str]) -> None:
    with netCDF4.Dataset(path, "w", format=variant) as file:
        file.createDimension("time", None)
        file.createDimension("x", 3)
        file.title = "odd"
        file.createVariable("x", "f8", ("x",))[:] = [1.5, 2.5, 4]
        for kind in kinds:
            variable = file.createVariable(kind, kind, ("time", "x"))
            variable.units = "m"
            top = 250 if kind == "u1" else int(np.iinfo(kind).max * 0.9) if "u" in kind else 100
            variable[:] = (top - np.arange(15.0)).reshape(5, 3).astype(kind)


def filters(path: str) -> None:
    with netCDF4.Dataset(path, "w") as file:
        for name, length in zip("tyx", (None, 5, 6)):
            file.createDimension(name, length)
        file.createVariable(
            "checked", "f8", tuple("tyx"), zlib=True, chunksizes=(4, 3, 4), fletcher32=True
        )[:] = CUBE
        file.createVariable("big", ">i2", tuple("tyx"), endian="big")[:] = CUBE
        file.createVariable("stopped", "f4", tuple("tyx"), chunksizes=(2, 5, 6))[:3] = CUBE[:3]
        file["big"].setncatts({f"note{i}": "long " * (1000 if i < 2 else 1) for i in range(12)})
        file["big"].scale_factor = 0.5


def groups(path: str) -> None:
    with netCDF4.Dataset(path, "w") as file:
        file.createDimension("time", 2)
        file.createVariable("time", "f8", ("time",))[:] = [0, 1]
        for offset, name in enumerate(("land", "sea")):
            group = file.createGroup(name)
            group.createDimension("lat", 2 + offset)
            group.createVariable("lat", "f4", ("lat",))[:] = np.arange(2 + offset) + 10 * offset
            group.createVariable("height", "f4", ())[:] = 2 + offset
            inner = group.createGroup("daily").createVariable("tas", "f4", ("time", "lat"))
            inner[:] = CUBE[0, :2, : 2 + offset] + offset
            inner.coordinates = "height ../lat /time"
        file["sea"].createVariable("ice", "f4", ("lat",))[:] = [1, 2, 3]


def layouts(path: str) -> None:
    """Each kind of chunk index, with gaps and with room to grow."""
    with h5py.File(path, "w", libver="latest") as file:
        for name, most in {
            "fixed": (9, 12, 11),
            "extensible": (None, 12, 11),
            "extensible_inner": (9, None, 11),
            "tree": (None, None, 11),
        }.items():
            for codec in (None, "gzip", "lzf"):
                data = file.create_dataset(
                    f"{name}_{codec}", CUBE.shape, "f4", maxshape=most, chunks=(2, 3, 4),
                    compression=codec, fillvalue=np.nan,
                )
                data[:2], data[4:] = CUBE[:2], CUBE[4:]
        file.create_dataset("single", data=CUBE, chunks=CUBE.shape, compression="gzip")
        for name, length, limit in (("fixed", 2500, 2500), ("extensible", 140_000, None)):
            data = file.create_dataset(
                f"{name}_paged", (length,), "f4", maxshape=(limit,), chunks=(1,), fillvalue=np.nan
            )
            for at in (2, 30, 200, 700, length - 7):
                data[at] = at
        for name in ("implicit", "compact"):
            plan = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
            plan.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
            if name == "compact":
                plan.set_layout(h5py.h5d.COMPACT)
            else:
                plan.set_chunk((2, 3, 4))
            space = h5py.h5s.create_simple(CUBE.shape)
            h5py.h5d.create(file.id, name.encode(), h5py.h5t.IEEE_F32LE, space, plan)
            file[name][:] = CUBE


def oldest(path: str) -> None:
    with h5py.File(path, "w", libver="earliest", userblock_size=512) as file:
        file["plain"] = CUBE
        file.create_dataset("inner/chunked", data=CUBE, chunks=(4, 3, 4), compression="gzip")


def plugins(path: str) -> None:
    """Compresses the chunks itself, so that HDF5 needs no plugin. The second skips its filter."""
    first, second = CUBE[0].tobytes(), CUBE[1].tobytes()
    zstd = subprocess.run(["zstd", "-c"], input=first, capture_output=True, check=True).stdout
    with h5py.File(path, "w", libver="latest") as file:
        for name, code, chunk in (("zstd", 32015, zstd), ("bzip2", 307, bz2.compress(first))):
            data = file.create_dataset(
                name, (60,), "f4", chunks=(30,), compression=code, allow_unknown_filter=True
            )
            data.id.write_direct_chunk((0,), chunk)
            data.id.write_direct_chunk((30,), second, filter_mask=1)


def refused(path: str) -> None:
    with h5py.File(path, "w") as file:
        file["plain"] = CUBE[0, 0]
        file.create_dataset("scaled", data=CUBE, scaleoffset=2)


def heaps(path: str) -> None:
    """Attribute k of a variable or of the file is the letter x, repeated as its name says."""
    lengths = {
        "gaps": [1] * 9 + [1500, 3900],
        "huge": [1] * 9 + [4000 + 7 * k for k in range(30)] + [70_000],
        "nested": [3000 + k for k in range(400)],
        "many": [1 + k % 5 for k in range(1500)],
    }
    with netCDF4.Dataset(path, "w") as file:
        for name, counts in lengths.items():
            owners = [file.createVariable(name, "f4")] + ([file] if name == "gaps" else [])
            for owner in owners:
                owner.setncatts({f"note_{k}_{n}": "x" * n for k, n in enumerate(counts)})
        file.numbers = [1.5, 2.5]


def links(path: str) -> None:
    """Soft links, which a reader passes over, spread the group's heap around its three arrays."""
    with h5py.File(path, "w", libver="latest") as file:
        for k in range(1800):
            file[f"soft_{k}"] = h5py.SoftLink("/" + "x" * (3500 if k % 9 == 8 else 1))
            if k % 800 == 10:
                file[f"array_{k}"] = [k]
        file["soft_huge"] = h5py.SoftLink("/" + "x" * 5000)
        file.attrs["sound"] = "yes"
        file.attrs["compound"] = np.zeros(2, "i4,f8")


def compress(path: str) -> None:
    with open(path, "rb") as plain, open(f"{path}.gz", "wb") as packed:
        packed.write(gzip.compress(plain.read(), mtime=0))
    os.remove(path)


def main(folder: str) -> None:
    classic(f"{folder}/lone-record.nc", "NETCDF3_CLASSIC", ["i2"])
    classic(f"{folder}/offset.nc", "NETCDF3_64BIT_OFFSET", ["i1", "i2", "i4", "f4"])
    classic(f"{folder}/cdf5.nc", "NETCDF3_64BIT_DATA", ["u1", "u2", "u4", "i8", "u8", "f8"])
    filters(f"{folder}/filters.nc")
    groups(f"{folder}/groups.nc")
    layouts(f"{folder}/layouts.h5")
    oldest(f"{folder}/oldest.h5")
    plugins(f"{folder}/plugins.hdf5")
    refused(f"{folder}/scale-offset.hdf5")
    for write, name in ((heaps, "heaps.nc"), (links, "links.h5")):
        write(f"{folder}/{name}")
        compress(f"{folder}/{name}")


if __name__ == "__main__":
    main(sys.argv[1])
