"""What the benchmarks share: writing a study, running Winnow on it, and reading the results."""

import io
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

ROOT = Path(__file__).resolve().parents[1]
LAUNCHER = ROOT / "submit-scripts" / "winnow"
EXAMPLE = ROOT / "conf" / "examples" / "aerosol.yaml"
CORES = len(os.sched_getaffinity(0))


@dataclass(frozen=True)
class Run:
    """A finished command: its wall-clock time, peak resident memory and standard output."""

    seconds: float
    megabytes: float
    output: str


def winnow(*arguments: object, heap: str = "") -> Run:
    """Runs the launcher, with at most this heap (such as 4g) if one is given."""
    environment = dict(os.environ)
    if heap:
        # In gigabytes, each size would have an archive of classes of its own.
        size = f"{int(heap[:-1]) * 1024}m" if heap.endswith("g") else heap
        environment["JAVA_OPTS"] = f"{environment.get('JAVA_OPTS', '')} -Xmx{size}"
    command = [str(LAUNCHER), *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=err, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        out.seek(0)
        err.seek(0)
        if status != 0:
            raise SystemExit(f"{' '.join(command)} failed:\n{err.read()}")
        return Run(seconds, usage.ru_maxrss / 1024, out.read())


def waves(workspace: Path) -> list[dict[str, Any]]:
    """Returns the waves of a workspace's summary."""
    return list(json.loads((workspace / "summary.json").read_text())["waves"])


def exported(study: Path, workspace: Path, table: str, wave: int | None = 1) -> Any:
    chosen = [] if wave is None else ["--wave", wave]
    text = winnow("export", study, table, *chosen, "--workspace", workspace).output
    return pd.read_csv(io.StringIO(text), keep_default_na=False, dtype={"member": str})


def to_unit(study: Path, table: Any) -> Any:
    """Returns a table's parameters, each scaled to 0..1."""
    columns = {}
    for name, parameter in yaml.safe_load(study.read_text())["parameters"].items():
        scale = np.log if parameter.get("scale") == "log" else np.asarray
        low, high = scale(float(parameter["min"])), scale(float(parameter["max"]))
        columns[name] = (scale(table[name].to_numpy()) - low) / (high - low)
    return pd.DataFrame(columns)


def unit_design(study: Path, wave: int = 1) -> Any:
    """Returns a wave's design on that scale, indexed by member."""
    settings = yaml.safe_load(study.read_text())
    design = pd.read_csv(study.parent / settings["waves"][wave - 1]["design"])
    ids = next((design[c] for c in ("member", "id", "run") if c in design), design.index + 1)
    return to_unit(study, design).set_axis([str(member) for member in ids])


def parameter_table(points: Any) -> Any:
    return pd.DataFrame(points).add_prefix("p")


def write_results_study(
    folder: Path, design: Any, values: Any, targets: Any, errors: Any, settings: dict[str, Any]
) -> Path:
    """Writes a study on the unit cube, given each member's values. Its workspace is results."""
    table = parameter_table(design)
    table.to_csv(folder / "design.csv", index_label="member")
    results = pd.DataFrame(values).rename_axis(index="member", columns="site").stack()
    results.rename("value").to_frame().assign(metric="v").to_csv(folder / "values.csv")
    aims = pd.DataFrame({"metric": "v", "value": targets, "sd": errors})
    aims.to_csv(folder / "targets.csv", index_label="site")
    study = {
        "workspace": "results",
        "seed": 1,
        "parameters": {name: {"min": 0, "max": 1} for name in table},
        "targets": "targets.csv",
        "waves": [{"design": "design.csv", "results": "values.csv"}],
    }
    (folder / "study.yaml").write_text(yaml.safe_dump(study | settings))
    return folder / "study.yaml"


def java() -> list[str]:
    """Returns the launcher's Java, and the two arguments that give it Winnow and Spark."""
    ask = 'root=$1; source "$root/submit-scripts/common.sh"; embed; echo "$java"; echo "$classpath"'
    found = subprocess.check_output(["bash", "-c", ask, "bash", ROOT], text=True).splitlines()
    return [found[0], "-cp", found[1]]


def archive_classes(cache: Path) -> None:
    """Has the launcher make its archive of classes, as a first command does, and waits for it."""
    os.environ["WINNOW_CACHE"] = str(cache)
    with tempfile.TemporaryDirectory() as workspace:
        winnow("run", EXAMPLE, "--workspace", workspace)
    deadline = time.monotonic() + 300
    while any(cache.glob("list.*")) and time.monotonic() < deadline:
        time.sleep(0.1)
    if not any(cache.glob("*.jsa")):
        raise SystemExit("The launcher made no archive of classes. Set WINNOW_CACHE=off.")


def prepare() -> None:
    """Builds Winnow and its archive, so that no timed command does, and names the machine."""
    version = winnow("--version").output.strip()
    if os.getenv("WINNOW_CACHE") != "off":
        archive_classes(ROOT / "jobs" / "target" / "benchmark-classes")
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    model = next((line.split(":")[1].strip() for line in lines if "model name" in line), "unknown")
    print(f"{version} on {CORES} cores of {model}")
