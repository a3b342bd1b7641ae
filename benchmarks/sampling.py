#!/usr/bin/python3
"""Compares the effective samples a second of `calibrate --method hmc` with those of emcee.

Both sample the posterior on the last wave's emulators, which for emcee are scikit-learn's. Winnow's
time includes its warm-up, but not Spark's start or training. emcee is vectorised, starts in the
posterior, has its best number of walkers, is timed on one thread and is credited with every core.
One estimator, emcee's own, gives both effective sizes.
"""

import argparse
import json
import tempfile
import time
from pathlib import Path
from typing import Any

import emcee
import numpy as np
from threadpoolctl import threadpool_limits

from harness import CORES, exported, prepare, to_unit, unit_design, waves, winnow
from peers import train_peer


def effective_size(chains: Any) -> float:
    """Returns the least over the parameters, given an array of draws by chain by parameter."""
    longest = emcee.autocorr.integrated_time(chains, tol=0).max()
    return float(chains.shape[0] * chains.shape[1] / max(1.0, longest))


def sample_peer(models: Any, start: Any, steps: int) -> tuple[Any, float]:
    """Returns emcee's chains, and the seconds that they took."""
    def log_posterior(points: Any) -> Any:
        total = np.where(((points >= 0) & (points <= 1)).all(axis=1), 0.0, -np.inf)
        for model, target, error in models:
            mean, sd = model.predict(points, return_std=True)
            variance = sd**2 + error**2
            total -= ((target - mean) ** 2 / variance + np.log(variance)) / 2
        return total

    sampler = emcee.EnsembleSampler(*start.shape, log_posterior, vectorize=True)
    sampler.random_state = np.random.RandomState(1).get_state()
    settled = sampler.run_mcmc(start, steps // 10, store=False)
    began = time.perf_counter()
    sampler.run_mcmc(settled, steps)
    return sampler.get_chain(), time.perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", type=Path)
    parser.add_argument("--samples", type=int, default=512_000, help="as many as emcee draws")
    parser.add_argument("--steps", type=int, default=4000, help="for each of emcee's walkers")
    parser.add_argument("--walkers", type=int, nargs="+", default=[32, 128])
    options = parser.parse_args()
    prepare()

    with tempfile.TemporaryDirectory() as name:
        workspace = Path(name)
        winnow("calibrate", options.study, "--workspace", workspace, "--method", "hmc",
               "--set", f"calibrate.samples={options.samples}")
        figures = json.loads((workspace / "summary.json").read_text())["analyses"][-1]["figures"]
        last = len(waves(workspace))
        tables = [exported(options.study, workspace, t, last) for t in ("metrics", "targets")]
        trace = exported(options.study, workspace, "trace", None)

    draws = to_unit(options.study, trace).to_numpy()
    chains = draws.reshape(trace.chain.nunique(), -1, draws.shape[1]).swapaxes(0, 1)
    ours = effective_size(chains) / figures["seconds"]
    print(f"Winnow: {effective_size(chains):,.0f} effective samples in {figures['seconds']:.1f} s,"
          f" {ours:,.0f} a second; R-hat {figures['r_hat']:.3f}")

    best = 0.0
    with threadpool_limits(1):
        models = train_peer(unit_design(options.study, last), *tables)
        for walkers in options.walkers:
            start = np.random.default_rng(1).choice(np.unique(draws, axis=0), walkers, False)
            theirs, seconds = sample_peer(models, start, options.steps)
            rate = effective_size(theirs) / seconds * CORES
            best = max(best, rate)
            print(f"emcee, {walkers} walkers: {effective_size(theirs):,.0f} in {seconds:.1f} s,"
                  f" so {rate:,.0f} a second on {CORES} cores")
    gap = (abs(theirs.mean(axis=(0, 1)) - draws.mean(axis=0)) / draws.std(axis=0)).max()
    print(f"The means differ by at most {gap:.2f} posterior sd")
    print(f"Ratio: {ours / best:.1f}")
    # The emulators differ, so the posteriors agree only roughly.
    if gap > 1.5:
        raise SystemExit("The two posteriors disagree.")


if __name__ == "__main__":
    main()
