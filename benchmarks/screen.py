#!/usr/bin/python3
"""Times a whole `winnow run` beside scikit-learn and beside hand-tuned NumPy.

scikit-learn predicts the mean and sd of wave 1's outputs alone. NumPy screens through all waves
with Winnow's emulators, the most selective first, and drops a candidate at the first that rules it
out. Each is timed on a sample with one thread, scaled up to the same number of candidates and then
credited with every core. Their training is not counted.
"""

import argparse
import json
import math
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from harness import CORES, exported, prepare, unit_design, waves, winnow
from peers import OUTPUT, Process, blas, candidates, stored, timed, train_peer

# Rows for each prediction: a peer is timed with each, and its best time counts.
BATCHES = (500, 2_000, 10_000)
Test = tuple[Process, float, float, float]


def screen_sklearn(models: Any, points: Any, batch: int, cutoff: float) -> float:
    """Returns the share of the points that is kept."""
    keep = np.ones(len(points), bool)
    for first in range(0, len(points), batch):
        for model, target, error in models:
            mean, sd = model.predict(points[first:first + batch], return_std=True)
            keep[first:first + batch] &= abs(target - mean) <= cutoff * np.hypot(sd, error)
    return float(keep.mean())


def passing(test: Test, points: Any, batch: int) -> Any:
    process, target, error, cutoff = test
    keep = np.empty(len(points), bool)
    for first in range(0, len(points), batch):
        mean, variance = process.predict(points[first:first + batch])
        keep[first:first + batch] = (target - mean) ** 2 <= cutoff**2 * (variance + error**2)
    return points[keep]


def screen_numpy(tests: list[list[Test]], points: Any, batch: int) -> list[int]:
    """Returns how many points are left after each wave."""
    counts = []
    for wave in tests:
        for test in wave:
            points = passing(test, points, batch)
        counts.append(len(points))
    return counts


def read_tests(study: Path, workspace: Path, wave: dict[str, Any], pilot: Any) -> list[Test]:
    emulators = stored(exported(study, workspace, "emulators", wave["wave"]))
    scores = exported(study, workspace, "scores", wave["wave"]).astype(str)
    idle = set(scores[scores.status == "sits out"][OUTPUT].itertuples(index=False, name=None))
    targets = exported(study, workspace, "targets", wave["wave"])
    tests = [
        (Process.of(emulators[key]), row.value, row.sd, wave["cutoff"])
        for row in targets.itertuples()
        if (key := (row.metric, str(row.site), str(row.part))) not in idle
    ]
    return sorted(tests, key=lambda test: len(passing(test, pilot, len(pilot))))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", type=Path)
    parser.add_argument("--candidates", type=float, default=1e9)
    parser.add_argument("--sample", type=float, default=1e6, help="candidates for NumPy")
    parser.add_argument("--heap", default="1g")
    options = parser.parse_args()
    prepare()
    design = unit_design(options.study)

    with tempfile.TemporaryDirectory() as folder:
        kept: list[list[int]] = []
        for count in (round(options.sample), round(options.candidates)):
            workspace = Path(folder, str(len(kept)))
            setting = f"match.candidates={count}"
            run = winnow(
                "run", options.study, "--workspace", workspace, "--set", setting, heap=options.heap
            )
            print(f"Winnow, {count:,} candidates: {run.seconds:.1f} s, {run.megabytes:.0f} MB")
            found = waves(workspace)
            kept.append([wave["kept"] for wave in found])
        seed = json.loads((workspace / "summary.json").read_text())["seed"]
        points = candidates(seed, round(options.sample), design.shape[1])
        tables = [exported(options.study, workspace, table) for table in ("metrics", "targets")]
        tests = [read_tests(options.study, workspace, wave, points[:2000]) for wave in found]

    few = points[:50_000]
    with threadpool_limits(1):
        models = train_peer(design, *tables)
        cutoff = found[0]["cutoff"]
        slow, share = min(timed(screen_sklearn, models, few, n, cutoff) for n in BATCHES)
        tuned, counts = min(timed(screen_numpy, tests, points, n) for n in BATCHES)
    print(f"The peers' BLAS kernel is {blas()}")
    for name, each in (("scikit-learn", slow / len(few)), ("NumPy", tuned / len(points))):
        peer = each * count / CORES
        print(f"{name}: {each * 1e6:.2f} us a candidate, so {peer:,.0f} s on {CORES} cores."
              f" Ratio: {peer / run.seconds:.1f}")
    print(f"Of the sample, the waves keep {kept[0]} in Winnow and {counts} in NumPy")
    fraction = found[0]["fraction"]
    print(f"Wave 1 keeps {fraction:.3g} in Winnow and {share:.3g} in scikit-learn")
    # scikit-learn's emulators differ, so its share agrees only roughly.
    if counts != kept[0] or not share * fraction or abs(math.log(fraction / share)) > math.log(4):
        raise SystemExit("The answers disagree.")


if __name__ == "__main__":
    main()
