#!/usr/bin/python3
"""Times a whole `winnow run` of a synthetic study, and again with each size in turn times ten."""

import argparse
import tempfile
from pathlib import Path

import numpy as np
from scipy.stats import qmc

from field import model
from harness import prepare, waves, winnow, write_results_study

PARAMETERS = 6


def write_study(folder: Path, size: dict[str, int]) -> Path:
    """Each wave has its own design over the whole space. The errors keep a few percent of it."""
    observed = model(np.full((1, PARAMETERS), 0.45), size["outputs"])[0]
    study = {
        "match": {"candidates": size["candidates"]},
        "waves": [
            {"design": f"../{w}/design.csv", "results": f"../{w}/values.csv"}
            for w in range(size["waves"])
        ],
    }
    for wave in range(size["waves"]):
        design = qmc.LatinHypercube(PARAMETERS, seed=wave).random(size["members"])
        (folder / str(wave)).mkdir()
        values = model(design, size["outputs"])
        path = write_results_study(folder / str(wave), design, values, observed, 0.12, study)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("members", 50), ("outputs", 50), ("candidates", 10**7), ("waves", 1)):
        parser.add_argument(f"--{name}", type=int, default=default)
    base = vars(parser.parse_args())
    prepare()
    for size in (base, *(base | {name: 10 * value} for name, value in base.items())):
        with tempfile.TemporaryDirectory() as folder:
            study = write_study(Path(folder), size)
            run = winnow("run", study, heap="2g")
            found = waves(study.parent / "results")
        train = sum(wave["stages"]["train"]["seconds"] for wave in found)
        print(f"{size}: {run.seconds:.1f} s (train {train:.1f}, match"
              f" {found[-1]['stages']['match']['seconds']:.1f}), {run.megabytes:.0f} MB,"
              f" {found[-1]['fraction']:.2%} kept")


if __name__ == "__main__":
    main()
