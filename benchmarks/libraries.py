#!/usr/bin/python3
"""Compares Winnow's own code with the library that it might have used instead."""

import argparse
import subprocess
import tempfile
from pathlib import Path

from harness import ROOT, java, prepare

PROGRAMS = {
    "parquet": ("dev.winnow.parquet.ParquetSpeed", ["common:parquet/ParquetSpeed"]),
    "netcdf": ("dev.winnow.cf.format.NetcdfComparison", ["common:cf/format/NetcdfComparison"]),
    "breeze": (
        "dev.winnow.posterior.BreezeComparison",
        ["jobs:posterior/BreezeComparison", "jobs:example/ForestFluxes"],
    ),
}


def source(name: str) -> Path:
    module, path = name.split(":")
    return ROOT / module / "src/test/java/dev/winnow" / f"{path}.java"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", choices=PROGRAMS)
    parser.add_argument("folders", nargs="*", help="for netcdf, where the files are")
    given = parser.parse_args()
    program, sources = PROGRAMS[given.library]
    prepare()
    launcher, _, classpath = java()
    with tempfile.TemporaryDirectory() as scratch:
        # The programs call classes that are not public, so they must share their class loader.
        javac = [launcher, "-m", "jdk.compiler/com.sun.tools.javac.Main", "-proc:none", "-nowarn"]
        options = ["-encoding", "UTF-8", "-cp", classpath, "-d", scratch]
        subprocess.run([*javac, *options, *map(str, map(source, sources))], check=True)
        logging = f"-Dlog4j2.configurationFile={ROOT / 'conf/log4j2.properties'}"
        options = [logging, f"-Dwinnow.log={scratch}/log", "-cp", f"{scratch}:{classpath}"]
        subprocess.run([launcher, *options, program, *(given.folders or [scratch])], check=True)


if __name__ == "__main__":
    main()
