#!/usr/bin/python3
"""Times the aerosol example beside a bare Spark session that writes one Parquet file.

Both have the same jars, Java options and cores. The bare session has no archive of classes, so
the example is timed without its own, as on a first run, and then with it.
"""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from harness import EXAMPLE, ROOT, Run, archive_classes, java, prepare, winnow

BARE = """
public class Bare {
  public static void main(String[] arguments) {
    var spark = org.apache.spark.sql.SparkSession.builder().master("local[*]")
        .config("spark.ui.enabled", "false").config("spark.driver.host", "127.0.0.1")
        .getOrCreate();
    spark.range(0, 1000, 1, 1).write().parquet(arguments[0]);
    spark.stop();
  }
}
"""


def compile_bare(folder: Path) -> list[str]:
    """Returns the command of the bare session, with the launcher's Java, options and jars."""
    program, _, classpath = java()
    source = folder / "Bare.java"
    source.write_text(BARE)
    subprocess.run([f"{program}c", "-proc:none", "-cp", classpath, source], check=True)
    own = os.environ.get("JAVA_OPTS", "")
    return [
        program,
        f"@{ROOT}/conf/jvm.options",
        f"-Dlog4j2.configurationFile={ROOT}/conf/log4j2.properties",
        "--add-modules=jdk.incubator.vector",
        *([] if "GC" in own else ["-XX:+UseParallelGC"]),
        *own.split(),
        *("-cp", f"{classpath}:{folder}", "Bare"),
    ]


def run_bare(command: list[str], folder: Path) -> Run:
    """Runs the bare session in a new folder."""
    folder.mkdir()
    with (folder / "output.txt").open("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen([*command, "table"], cwd=folder, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        log.seek(0)
        if status != 0:
            raise SystemExit(f"The bare session failed:\n{log.read()}")
    return Run(seconds, usage.ru_maxrss / 1024, "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="how many runs each median is of")
    repeats = parser.parse_args().repeats
    if repeats < 1:
        parser.error("--repeats must be 1 or more")
    os.environ.update(WINNOW_CACHE="off", SPARK_LOCAL_IP="127.0.0.1")
    prepare()

    runs: dict[str, list[Run]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        bare = compile_bare(folder)
        archive_classes(folder / "cache")
        for repeat in range(repeats):
            runs["bare Spark"].append(run_bare(bare, folder / f"bare{repeat}"))
            for label, cache in (("run, no archive", "off"), ("run", folder / "cache")):
                os.environ["WINNOW_CACHE"] = str(cache)
                study = (EXAMPLE, "--workspace", folder / f"{label} {repeat}")
                runs[label].append(winnow("run", *study))
            runs["run, nothing to do"].append(winnow("run", *study))
            runs["export"].append(winnow("export", *study, "nroy"))
            runs["check"].append(winnow("check", *study))
            runs["--help"].append(winnow("--help"))

    seconds = {label: statistics.median(one.seconds for one in its) for label, its in runs.items()}
    for label, its in runs.items():
        print(f"{label:<20}{seconds[label]:6.2f} s{max(one.megabytes for one in its):7.0f} MB")
    ratio, first = (seconds[label] / seconds["bare Spark"] for label in ("run", "run, no archive"))
    print(f"Ratio: {ratio:.2f}, and {first:.2f} with no archive")


if __name__ == "__main__":
    main()
