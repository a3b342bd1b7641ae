#!/usr/bin/python3
"""Times a whole `winnow run` of many waves, and says how much of it was not the user's model.

The model's time is summed over members, which share the cores, so the time outside it is known
only between two bounds. What no stage accounts for is the start of Java and Spark, drawing designs
and keeping the members' results.
"""

import argparse
import os
import tempfile
from collections import defaultdict
from pathlib import Path

from harness import prepare, waves, winnow

CLOUDS = Path(__file__).resolve().parents[1] / "conf" / "examples" / "clouds.yaml"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", type=Path, nargs="?", default=CLOUDS)
    parser.add_argument("--waves", type=int, help="by default, those that the study lists")
    parser.add_argument("--candidates", type=float, help="by default, the study's")
    options = parser.parse_args()
    settings = []
    if options.waves is not None:
        settings += ["--waves", str(options.waves)]
    if options.candidates is not None:
        settings += ["--set", f"match.candidates={round(options.candidates)}"]
    prepare()

    with tempfile.TemporaryDirectory() as folder:
        workspace = Path(folder, "workspace")
        run = winnow("run", options.study, "--workspace", workspace, *settings)
        done = waves(workspace)

    stages: dict[str, float] = defaultdict(float)
    # One match may serve several waves.
    each = {(name, s["folder"]): s["seconds"] for w in done for name, s in w["stages"].items()}
    for (name, _), seconds in each.items():
        stages[name] += seconds
    if "simulate" not in stages:
        raise SystemExit(f"{options.study} ran no simulator.")
    model = stages.pop("simulate")
    least = run.seconds - model
    most = run.seconds - model / len(os.sched_getaffinity(0))
    members = sum(wave["members"] for wave in done)
    print(f"{len(done)} waves, {members:,} members, {done[-1]['fraction']:.3g} of the space left")
    print(f"Total: {run.seconds:.1f} s, {run.megabytes:.0f} MB")
    print(f"In the model: {model:.1f} s, summed over members")
    print(f"Outside the model: {least:.1f} to {most:.1f} s")
    for name, seconds in sorted(stages.items(), key=lambda stage: -stage[1]):
        print(f"  {name}: {seconds:.1f} s")
    print(f"  in no stage: at least {least - sum(stages.values()):.1f} s")


if __name__ == "__main__":
    main()
