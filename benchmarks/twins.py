#!/usr/bin/python3
"""Counts how often the default emulators rule out the truth, beside scikit-learn's.

An experiment has 30 members and three synthetic outputs of one shape. Each output is observed at a
random true point, with an error of 5% of its spread, and matched at a cutoff of 3. The experiments
of one batch share their design, so that one Winnow command serves them all.
"""

import argparse
import io
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml
from scipy.stats import qmc
from threadpoolctl import threadpool_limits

from harness import prepare, winnow
from peers import fit_peer

SHAPES = ("smooth", "kinked", "noisy")
MEMBERS, OUTPUTS, CANDIDATES, PER_BATCH = 30, 3, 2000, 21


def random_output(shape: str, points: Any, random: Any) -> Any:
    """Returns a random function of the points, with unit spread."""
    size = points.shape[1]
    directions = random.normal(size=(size, 3)) * random.uniform(size=(size, 1)) ** 2
    along = (points - 0.5) @ (directions / np.linalg.norm(directions, axis=0))
    values = along[:, 0] + 0.5 * np.sin(4 * along[:, 1] + random.uniform(0, 6)) + along[:, 2] ** 2
    if shape == "kinked":
        values += 3 * np.maximum(along[:, 2] - random.uniform(-0.2, 0.2), 0)
    if shape == "noisy":
        values += 0.2 * values.std() * random.normal(size=len(values))
    return values / values.std()


def batch(seed: int, folder: Path) -> list[dict[str, Any]]:
    """Runs one batch, and returns a row for each experiment and tool."""
    random = np.random.default_rng(seed)
    names = [f"p{p}" for p in range(2 + seed % 5 * 2)]
    design = qmc.LatinHypercube(len(names), seed=seed).random(MEMBERS)
    # Point e is the truth of experiment e, and all the points measure its NROY fraction.
    points = random.random((CANDIDATES, len(names)))
    runs = pd.DataFrame(design, columns=names)
    targets, peer = {}, {}
    for experiment in range(PER_BATCH):
        for output in range(OUTPUTS):
            name = f"e{experiment}_{output}"
            values = random_output(SHAPES[experiment % 3], np.vstack([design, points]), random)
            runs[name] = values[:MEMBERS]
            targets[name] = float(values[MEMBERS + experiment] + 0.05 * random.normal())
            mean, sd = fit_peer(design, values[:MEMBERS]).predict(points, return_std=True)
            peer[name] = abs(targets[name] - mean) / np.hypot(sd, 0.05)
    runs.to_csv(folder / "design.csv", index=False)
    pd.DataFrame(points, columns=names).to_csv(folder / "points.csv", index=False)
    study = {
        "workspace": f"results-{seed}",
        "parameters": {name: {"min": 0, "max": 1} for name in names},
        "metrics": {name: {"target": target, "error": 0.05} for name, target in targets.items()},
        "waves": [{"design": "design.csv"}],
    }
    (folder / "study.yaml").write_text(yaml.safe_dump(study))
    text = winnow("predict", folder / "study.yaml", folder / "points.csv").output
    ours = pd.read_csv(io.StringIO(text)).pivot(
        index="point", columns="metric", values="implausibility"
    )
    rows = []
    for tool, table in (("Winnow", ours), ("scikit-learn", pd.DataFrame(peer))):
        for experiment in range(PER_BATCH):
            kept = table.filter(regex=f"^e{experiment}_").max(axis=1).to_numpy() <= 3
            row = {"tool": tool, "shape": SHAPES[experiment % 3], "nroy": kept.mean()}
            rows.append(row | {"truth ruled out": not kept[experiment]})
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--batches", type=int, default=10)
    options = parser.parse_args()
    prepare()
    with tempfile.TemporaryDirectory() as folder, threadpool_limits(1):
        rows = [row for seed in range(options.batches) for row in batch(seed, Path(folder))]
    table = pd.DataFrame(rows)
    print(f"{len(table) // 2} experiments")
    both = pd.concat([table, table.assign(shape="all")])
    print(both.groupby(["shape", "tool"]).mean().round(3))


if __name__ == "__main__":
    main()
