#!/usr/bin/python3
"""Times `winnow run` on one executor and on two, and checks that the answers are identical.

The script starts a standalone cluster on loopback, from the jars of the build. Each executor has
one core, and is held to it, so that its compiler and collector cannot borrow the other's.
"""

import argparse
import os
import re
import secrets
import shlex
import signal
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from harness import CORES, LAUNCHER, ROOT, prepare, waves, winnow

PATIENCE_SECONDS = 120

# Maven has Spark's jars but not its scripts, which only run what its launcher prints.
SCRIPTS = {
    "spark-class": """mapfile -d '' -t words < <("${JAVA_HOME:+$JAVA_HOME/bin/}java" \\
  -cp "$SPARK_HOME/jars/*" org.apache.spark.launcher.Main "$@" | tail -n +2)
exec "${words[@]}"
""",
    "spark-submit": 'exec "$SPARK_HOME/bin/spark-class" org.apache.spark.deploy.SparkSubmit "$@"',
}


@dataclass(frozen=True)
class Result:
    """The seconds of a whole command and of its match stages, and what it found."""

    whole: float
    match: float
    answer: object


def install_spark(home: Path) -> None:
    """Makes a SPARK_HOME of the launcher's jars, and points the environment at it alone."""
    ask = 'root=$1; source "$root/submit-scripts/common.sh"; embed; printf %s "$jars"'
    jars = subprocess.check_output(["bash", "-c", ask, "bash", ROOT], text=True).split(":")[1:]
    for name in ("bin", "conf", "jars"):
        (home / name).mkdir(parents=True)
    for jar in jars:
        (home / "jars" / Path(jar).name).symlink_to(jar)
    (home / "RELEASE").touch()
    for name, text in SCRIPTS.items():
        (home / "bin" / name).write_text(f"#!/usr/bin/env bash\n{text}\n")
        (home / "bin" / name).chmod(0o755)
    (home / "conf" / "spark-defaults.conf").write_text(
        "spark.ui.enabled false\nspark.driver.host 127.0.0.1\nspark.authenticate true\n"
    )
    for name in list(os.environ):
        if name.startswith(("SPARK_", "HADOOP_", "YARN_")):
            del os.environ[name]
    os.environ.update(
        SPARK_HOME=str(home),
        SPARK_SCALA_VERSION=next(home.glob("jars/spark-core_*")).name.split("_")[1][:4],
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_DAEMON_JAVA_OPTS="-XX:TieredStopAtLevel=1 -Dspark.master.rest.enabled=false"
        " -Dspark.authenticate=true",
        # A master without a secret would run the code of anybody on this machine.
        _SPARK_AUTH_SECRET=secrets.token_hex(32),
    )


@contextmanager
def daemon(log: Path, command: list[str], ready: str) -> Iterator[str]:
    """Runs a daemon and its children. Yields the pattern's group, once its log matches."""
    with log.open("w") as out:
        process = subprocess.Popen(command, stdout=out, stderr=out, start_new_session=True)
    try:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (found := re.search(ready, log.read_text())):
            if process.poll() is not None or time.monotonic() > deadline:
                raise SystemExit(f"{shlex.join(command)} did not start:\n{log.read_text()}")
            time.sleep(0.1)
        yield found[1]
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()


@contextmanager
def cluster(folder: Path) -> Iterator[str]:
    """Runs a master and two workers, each on a core of its own. Yields the master's URL."""
    install_spark(folder / "spark")
    start = str(folder / "spark" / "bin" / "spark-class")
    ports = ["--host", "127.0.0.1", "--port", "0", "--webui-port", "0"]
    with ExitStack() as daemons:
        command = [start, "org.apache.spark.deploy.master.Master", *ports]
        ready = r"Starting Spark master at (\S+)\s"
        master = daemons.enter_context(daemon(folder / "master.log", command, ready))
        for core in sorted(os.sched_getaffinity(0))[:2]:
            work = folder / f"worker{core}"
            command = ["taskset", "-c", str(core), start, "org.apache.spark.deploy.worker.Worker"]
            command += [*ports, "-c", "1", "-m", "2g", "-d", str(work), master]
            ready = "(Successfully registered)"
            daemons.enter_context(daemon(work.with_suffix(".log"), command, ready))
        yield master


def measure(master: str, executors: int, study: list[str], workspace: Path) -> Result:
    """Runs the study in a new workspace."""
    study = [*study, "--workspace", str(workspace)]
    command = [str(LAUNCHER.with_name("standalone")), "--master", master]
    command += ["--executors", str(executors), "--executor-cores", "1", "--executor-memory", "2g"]
    start = time.perf_counter()
    run = subprocess.run([*command, "run", *study], capture_output=True, text=True)
    whole = time.perf_counter() - start
    if run.returncode != 0:
        raise SystemExit(f"The run on {executors} failed:\n{run.stderr}")
    joined = (workspace / "spark.log").read_text().count("Registered executor")
    if joined != executors:
        raise SystemExit(f"{joined} executors joined, and not {executors}.")
    done = waves(workspace)
    stages = [wave["stages"]["match"] for wave in done]  # One may serve several waves.
    match = sum({stage["folder"]: stage["seconds"] for stage in stages}.values())
    tables = [winnow("export", *study, table).output for table in ("validation", "nroy")]
    return Result(whole, match, ([wave["kept"] for wave in done], tables))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", type=Path)
    parser.add_argument("--candidates", type=float, help="by default, the study's")
    parser.add_argument("--repeats", type=int, default=3, help="how many runs each median is of")
    options = parser.parse_args()
    if options.repeats < 1:
        parser.error("--repeats must be 1 or more")
    if CORES < 2:
        raise SystemExit("Two executors need two cores.")
    study = [str(options.study.resolve())]
    if options.candidates is not None:
        study += ["--set", f"match.candidates={round(options.candidates)}"]
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that the daemons are stopped.
    prepare()

    results: dict[int, list[Result]] = {1: [], 2: []}
    with tempfile.TemporaryDirectory() as folder, cluster(Path(folder)) as master:
        for repeat in range(options.repeats):
            for count, its in results.items():
                its.append(measure(master, count, study, Path(folder, f"out{count}-{repeat}")))

    if any(result.answer != results[1][0].answer for result in results[1] + results[2]):
        raise SystemExit("The answers differ.")
    print("The answers are identical.")
    for label, field in (("Match", "match"), ("Whole command", "whole")):
        one, two = (statistics.median(getattr(r, field) for r in its) for its in results.values())
        print(f"{label}: {one:.1f} s on one, {two:.1f} s on two. Speed-up: {one / two:.2f}")


if __name__ == "__main__":
    main()
