"""Writes small synthetic Zarr stores, and what xarray reads from them, into one archive.

Usage: zarr_fixtures.py RESOURCES

Run it once with Debian's python3-zarr, which writes version2.tar.gz, and once with zarr 3 from
conda-forge, which writes version3.tar.gz.
"""

import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any

import numcodecs
import numpy as np
import xarray as xr
import zarr

NEW = zarr.__version__.startswith("3")
DIMS = ("time", "lat", "lon")
FIELD = np.sin(np.arange(5 * 4 * 6.0)).reshape(5, 4, 6) * 20 + 280
FIELD[:2, :3, :4] = np.nan  # One whole chunk, which zarr 3 leaves unwritten.
CHUNKS = (2, 3, 4)


def dataset(**variables: Any) -> Any:
    return xr.Dataset(
        {name: (DIMS, values, {"units": "K"}) for name, values in variables.items()},
        {"time": ("time", np.arange(5), {"units": "days since 2001-01-01"}),
         "lat": ("lat", [-45.0, -15, 15, 45], {"units": "degrees_north"}),
         "lon": ("lon", np.arange(6) * 60.0, {"units": "degrees_east"})})


def write_types(store: Path, **options: Any) -> None:
    counts = np.arange(120).reshape(FIELD.shape)
    data = dataset(f4=FIELD.astype("f4"), marked=FIELD.astype("f4"), packed=FIELD,
                   u1=(counts * 2).astype("u1"), u4=(counts * 3e7).astype("u4"),
                   i8=counts - 60, zeros=counts * 0, flag=counts % 3 == 0)
    data["scalar"] = 2.5
    data["fixed"] = ("lat", np.array(["a", "Süd", "", "long name"]))
    data["free"] = ("lat", np.array(["a", "Süd", "", "long name"], dtype=object))
    encoding: dict[str, Any] = {
        str(name): {"chunks": CHUNKS} for name in data if data[name].ndim == 3}
    encoding["marked"]["_FillValue"] = 1e20
    encoding["packed"].update(dtype="i2", scale_factor=0.01, add_offset=280.0, _FillValue=-999)
    data.to_zarr(store, encoding=encoding, **options)


def write_codecs_2(store: Path) -> None:
    layouts: dict[str, Any] = {
        "raw": {"compressor": None}, "zlib": {"compressor": numcodecs.Zlib()},
        "gzip": {"compressor": numcodecs.GZip()}, "bz2": {"compressor": numcodecs.BZ2()},
        "lz4": {"compressor": numcodecs.LZ4()}, "zstd": {"compressor": numcodecs.Zstd()},
        "shuffled": {"compressor": numcodecs.Zlib(), "filters": [numcodecs.Shuffle(8)]},
        "fortran": {"order": "F"}, "big": {"dtype": ">f8"},
        "nested": {"dimension_separator": "/"}, "refused": {"compressor": numcodecs.LZMA()}}
    for shuffle, name in enumerate(["blosclz", "lz4hc", "zstd"]):
        layouts[f"blosc_{name}"] = {"compressor": numcodecs.Blosc(name, 5, shuffle)}
    group = zarr.open_group(str(store), mode="w")
    for name, layout in layouts.items():
        array = group.array(name, FIELD.round(), chunks=CHUNKS, fill_value=np.nan, **layout)
        array.attrs["_ARRAY_DIMENSIONS"] = DIMS


def write_codecs_3(store: Path) -> None:
    codecs = zarr.codecs
    inner = [codecs.TransposeCodec(order=(2, 0, 1)), codecs.BytesCodec(), codecs.GzipCodec()]
    layouts: dict[str, Any] = {
        "raw": {"compressors": None}, "gzip": {"compressors": codecs.GzipCodec()},
        "blosc": {"compressors": codecs.BloscCodec(cname="zstd", shuffle="bitshuffle")},
        "checked": {"compressors": [codecs.ZstdCodec(), codecs.Crc32cCodec()]},
        "big": {"serializer": codecs.BytesCodec(endian="big")},
        "transposed": {"filters": codecs.TransposeCodec(order=(1, 2, 0))},
        "old_keys": {"chunk_key_encoding": {"name": "v2", "separator": "."}},
        "sharded": {"shards": (4, 3, 8)},
        "index_first": {"chunks": (4, 6, 4), "compressors": None, "serializer":
                        codecs.ShardingCodec(chunk_shape=CHUNKS, codecs=inner,
                                             index_location="start")},
        "refused": {"compressors": {"name": "numcodecs.lzma", "configuration": {}}}}
    group = zarr.open_group(str(store), mode="w", zarr_format=3)
    for name, layout in layouts.items():
        group.create_array(name, shape=FIELD.shape, dtype="f8", fill_value=np.nan,
                           dimension_names=DIMS, **{"chunks": CHUNKS, **layout})[...] = FIELD


def write_ensemble(folder: Path) -> None:
    """Writes a design, three members and observations, each as NetCDF and as Zarr."""
    design = xr.Dataset({"lhs": (("run", "name"), [[1.0], [2.0], [4.0]])}, {"name": ["k"]})
    design.to_netcdf(folder / "design.nc", format="NETCDF3_CLASSIC")
    design.to_zarr(folder / "design.zarr")
    for name, shift in {"run1": 1, "run2": 2, "run3": 4, "observed": 3}.items():
        data = dataset(tas=(FIELD + shift * np.cos(FIELD)).astype("f4"))
        data.to_netcdf(folder / f"{name}.nc", format="NETCDF3_CLASSIC")
        data.to_zarr(folder / f"{name}.zarr", encoding={"tas": {"chunks": (3, 4, 4)}})


def main(resources: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_types(folder / "types.zarr")
        if NEW:
            write_types(folder / "older.zarr", zarr_format=2)
            write_ensemble(folder)
        (write_codecs_3 if NEW else write_codecs_2)(folder / "codecs.zarr")
        lines = []
        for store in sorted(folder.glob("*.zarr")):
            data = xr.open_zarr(store, decode_times=False, consolidated=False, chunks=None)
            for name, variable in data.variables.items():
                values = variable.values.ravel()
                words = values if values.dtype.kind in "OUT" else [
                    repr(float(value)).replace("nan", "NaN") for value in values]
                lines.append(f"{store.name}|{name}|{' '.join(variable.dims)}|{','.join(words)}\n")
        (folder / "xarray.txt").write_text("".join(lines), encoding="utf-8")
        with tarfile.open(resources / f"version{3 if NEW else 2}.tar.gz", "w:gz",
                          format=tarfile.USTAR_FORMAT) as archive:
            for file in sorted(path for path in folder.rglob("*") if path.is_file()):
                entry = tarfile.TarInfo(str(file.relative_to(folder)))
                entry.size = file.stat().st_size
                with file.open("rb") as content:
                    archive.addfile(entry, content)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
