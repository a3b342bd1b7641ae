#!/usr/bin/python3
"""Compares Winnow's own Parquet pages and bounded L-BFGS with Parquet's writer and with Breeze."""

import argparse
import subprocess
import tempfile
from pathlib import Path

from harness import ROOT, java, prepare

PROGRAMS = {
    "parquet": ("dev.winnow.parquet.ParquetSpeed", ["common:parquet/ParquetSpeed"]),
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
    program, sources = PROGRAMS[parser.parse_args().library]
    prepare()
    launcher, _, classpath = java()
    with tempfile.TemporaryDirectory() as scratch:
        # The programs call classes that are not public, so they must share their class loader.
        javac = [launcher, "-m", "jdk.compiler/com.sun.tools.javac.Main", "-proc:none", "-nowarn"]
        options = ["-encoding", "UTF-8", "-cp", classpath, "-d", scratch]
        subprocess.run([*javac, *options, *map(str, map(source, sources))], check=True)
        logging = f"-Dlog4j2.configurationFile={ROOT / 'conf/log4j2.properties'}"
        options = [logging, f"-Dwinnow.log={scratch}/log", "-cp", f"{scratch}:{classpath}"]
        subprocess.run([launcher, *options, program, scratch], check=True)


if __name__ == "__main__":
    main()
