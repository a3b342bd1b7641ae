#!/usr/bin/python3
"""Times the match stage on a synthetic field of the size of ESEm's case, beside blocked NumPy.

There are 31 members and 10,098 outputs with shared hyperparameters, of which a tenth may miss. The
errors are set so that about 70% of the candidates are kept. NumPy has Winnow's emulators, is timed
on a sample with one thread, and is scaled up and credited with every core.
"""

import argparse
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from scipy.stats import qmc
from threadpoolctl import threadpool_limits

from harness import CORES, exported, prepare, waves, winnow, write_results_study
from peers import OUTPUT, Basis, blas, candidates, stored, timed

CUTOFF, TOLERANCE, KEPT = 1.0, 0.1, 0.7
# Candidates by outputs in a block: NumPy is timed with each, and its best time counts.
BLOCKS = ((64, 512), (256, 256), (256, 1024))


def model(points: Any, outputs: int) -> Any:
    """Returns a row of outputs for each point. Each responds to its own mix of the parameters."""
    size = points.shape[1]
    first, second = np.random.default_rng(0).normal(size=(2, size, outputs)) / size**0.5
    return np.exp(np.tanh((points - 0.5) @ first)) + np.sin(2 * points @ second) / 4


def write_study(folder: Path, parameters: int, outputs: int) -> Path:
    random = np.random.default_rng(1)
    design = qmc.LatinHypercube(parameters, seed=1).random(31)
    observed = model(np.full((1, parameters), 0.45), outputs)[0] * random.normal(1, 0.05, outputs)
    misses = abs(model(random.random((500, parameters)), outputs) / observed - 1)
    error = np.quantile(np.quantile(misses, 1 - TOLERANCE, axis=1), KEPT) / CUTOFF
    settings = {"emulator": {"shared": True}, "match": {"cutoff": CUTOFF, "tolerance": TOLERANCE}}
    return write_results_study(
        folder, design, model(design, outputs), observed, error * abs(observed), settings
    )


class Field:
    """All outputs as two matrix products: the scaled gaps, and then their limits."""

    def __init__(self, emulators: Any, targets: Any) -> None:
        each = [emulators[key] for key in targets[OUTPUT].astype(str).itertuples(False, None)]
        one = each[0]
        width, variances = one["width"], one["term_variances"]
        self.basis = Basis(
            one["design"].reshape(-1, len(width)),
            one["centre"],
            one["hyperparameters"] * width,
            np.append(variances[1:] / width**2, variances[0]),
            one["nugget"][0],
        )
        scale = np.sqrt([(e["variance"] * e.get("variance_inflation", 1))[0] for e in each])
        gaps = np.array([np.append(e["weights"], e["offset"]) for e in each])
        gaps[:, -1] -= targets.value
        self.gaps = gaps / (CUTOFF * scale[:, None])
        self.errors = (targets.sd.to_numpy() / scale)[:, None] ** 2

    def kept(self, points: Any, rows: int, outputs: int) -> int:
        kept = 0
        for first in range(0, len(points), rows):
            among, own = self.basis.covariances(points[first:first + rows])
            features = np.vstack([among.T, np.ones(len(among))])
            variance = self.basis.variances(among, own)
            missed = np.zeros(len(among), int)
            for start in range(0, len(self.gaps), outputs):
                gaps = self.gaps[start:start + outputs] @ features
                gaps *= gaps
                gaps -= self.errors[start:start + outputs]
                missed += np.add.reduce((gaps > variance).view(np.uint8), 0, np.uint16)
            kept += np.count_nonzero(missed <= TOLERANCE * len(self.gaps))
        return kept


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parameters", type=int, default=3, help="ESEm's case has three")
    parser.add_argument("--outputs", type=int, default=10_098)
    parser.add_argument("--candidates", type=float, default=1e6)
    parser.add_argument("--sample", type=float, default=5e4, help="candidates for NumPy")
    options = parser.parse_args()
    prepare()
    with tempfile.TemporaryDirectory() as name:
        study = write_study(Path(name), options.parameters, options.outputs)
        workspace = Path(name, "results")
        run = winnow("run", study, "--set", f"match.candidates={options.candidates:.0f}", heap="2g")
        wave = waves(workspace)[0]
        winnow("match", study, "--set", f"match.candidates={options.sample:.0f}")
        sampled = waves(workspace)[0]["kept"]
        emulators, targets = (exported(study, workspace, t) for t in ("emulators", "targets"))

    field = Field(stored(emulators), targets)
    points = candidates(1, round(options.sample), options.parameters)
    with threadpool_limits(1):
        seconds, kept = min(timed(field.kept, points, *block) for block in BLOCKS)
    peer = seconds * options.candidates / len(points) / CORES
    ours = wave["stages"]["match"]["seconds"]
    print(f"Winnow keeps {wave['fraction']:.1%}: match {ours:.1f} s, whole command"
          f" {run.seconds:.1f} s, {run.megabytes:.0f} MB")
    print(f"NumPy (BLAS kernel {blas()}): {peer:.1f} s on {CORES} cores")
    print(f"Of the sample, Winnow keeps {sampled:,} and NumPy {kept:,}")
    print(f"Ratio: {peer / ours:.1f}")
    if sampled != kept:
        raise SystemExit("The answers disagree.")


if __name__ == "__main__":
    main()
