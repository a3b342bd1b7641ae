#!/usr/bin/python3
"""Times a whole `winnow train` on a synthetic ensemble beside scikit-learn's Gaussian process.

scikit-learn fits some of the outputs from one start with one thread, and is scaled up and credited
with every core. Both then predict those outputs at new points.
"""

import argparse
import io
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import qmc
from threadpoolctl import threadpool_limits

from field import model
from harness import CORES, parameter_table, prepare, winnow, write_results_study
from peers import blas, fit_peer, timed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--outputs", type=int, default=2000)
    parser.add_argument("--members", type=int, default=100)
    parser.add_argument("--parameters", type=int, default=10)
    parser.add_argument("--sample", type=int, default=50, help="outputs for scikit-learn")
    options = parser.parse_args()
    prepare()
    design = qmc.LatinHypercube(options.parameters, seed=1).random(options.members)
    fresh = np.random.default_rng(2).random((100, options.parameters))
    values = model(design, options.outputs)
    truth = model(fresh, options.outputs)[:, :options.sample]
    with tempfile.TemporaryDirectory() as name:
        study = write_results_study(Path(name), design, values, values[0], values.std(axis=0), {})
        run = winnow("train", study, heap="2g")
        parameter_table(fresh).to_csv(Path(name, "fresh.csv"), index=False)
        text = winnow("predict", study, Path(name, "fresh.csv")).output
    means = pd.read_csv(io.StringIO(text)).pivot(index="point", columns="site", values="mean")

    with threadpool_limits(1):
        seconds, models = timed(lambda: [fit_peer(design, y) for y in values.T[:options.sample]])
    peer = seconds / options.sample * options.outputs / CORES
    ours, theirs = (
        np.sqrt((((predicted - truth) / truth.std(axis=0)) ** 2).mean())
        for predicted in (
            means.to_numpy()[:, :options.sample],
            np.column_stack([one.predict(fresh) for one in models]),
        )
    )
    print(f"Winnow: {run.seconds:.1f} s, {run.megabytes:.0f} MB")
    print(f"scikit-learn (BLAS kernel {blas()}): {peer:.0f} s on {CORES} cores")
    print(f"Held-out RMSE, in sd of an output: {ours:.4f} in Winnow, {theirs:.4f} in scikit-learn")
    print(f"Ratio: {peer / run.seconds:.1f}")
    if ours > theirs:
        raise SystemExit("Winnow's error is the greater.")


if __name__ == "__main__":
    main()
