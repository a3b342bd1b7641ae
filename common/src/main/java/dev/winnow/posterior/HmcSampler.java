package dev.winnow.posterior;

import static dev.winnow.study.CalibrationOption.SAMPLES;

import dev.winnow.base.Text;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.InMemoryTable;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.space.Space;
import dev.winnow.study.CalibrationOption;
import dev.winnow.study.CalibrationOption.Count;
import dev.winnow.study.CalibrationOption.Share;
import dev.winnow.study.CalibrationSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Runs several {@link Chain}s side by side, and judges whether they agree. */
final class HmcSampler implements Sampler {
  private static final Count CHAINS = new Count("chains", 1, 1000);
  private static final Count WARMUP = new Count("warmup", 40, 1_000_000);
  private static final Share ACCEPTANCE = new Share("acceptance");
  static final List<CalibrationOption> OPTIONS = List.of(SAMPLES, CHAINS, WARMUP, ACCEPTANCE);

  private static final double MAX_R_HAT = 1.01;
  private static final int LEAST_ESS = 400;

  private final CalibrationSettings settings;
  private final PosteriorWorkers workers;
  private final long seed;

  HmcSampler(Inputs inputs) {
    settings = inputs.settings();
    workers = inputs.workers();
    seed = inputs.seed();
  }

  @Override
  public Posterior run() {
    Problem whole = workers.problem();
    boolean hamiltonian = !whole.model().tangents().isEmpty();
    int count = settings.count(CHAINS, 4);
    int draws =
        Math.max(
            8,
            (settings.count(SAMPLES, hamiltonian || workers.isCostly() ? 4000 : 8000) + count - 1)
                / count);
    int warmup = settings.count(WARMUP, hamiltonian ? 400 : 800);
    int starts = workers.isCostly() ? 16 : 256;
    double acceptance = settings.share(ACCEPTANCE, 0.8);
    long key = seed;
    List<Draws> chains =
        workers.each(
            "chain",
            count,
            (problem, c) ->
                // Half start with no lead, so that the chains can still disagree.
                new Chain(
                        problem,
                        starts,
                        c % 2 == 0 ? problem.domain().leads() : new double[0][],
                        acceptance,
                        new SeededRandom(key, "chain", c))
                    .run(warmup, draws));

    AnalysisResult found = new AnalysisResult();
    found.figure("hamiltonian", hamiltonian ? 1 : 0);
    judge(chains, found);
    trace(chains, found);
    double[][] points =
        chains.stream()
            .flatMap(chain -> IntStream.range(0, draws).mapToObj(chain::point))
            .toArray(double[][]::new);
    return Posterior.of(points, whole.model(), found);
  }

  private void judge(List<Draws> chains, AnalysisResult found) {
    Space space = workers.problem().domain().space();
    InMemoryTable table = found.add(InMemoryTable.of("convergence", "parameter", "", "r_hat ess"));
    List<String> unsettled = new ArrayList<>();
    List<Convergence> each =
        IntStream.range(0, space.dimensions())
            .parallel()
            .mapToObj(p -> chains.stream().map(chain -> chain.column(p)).toArray(double[][]::new))
            .map(Convergence::of)
            .toList();
    for (int p = 0; p < space.dimensions(); p++) {
      Convergence one = each.get(p);
      table.add(space.tunedNames().get(p), one.rHat(), one.ess());
      if (!(one.rHat() <= MAX_R_HAT && one.ess() >= LEAST_ESS)) {
        unsettled.add(
            Text.format(
                "%s (R-hat %.3f, effective size %.0f)",
                space.tunedNames().get(p), one.rHat(), one.ess()));
      }
    }
    found.figure("r_hat", Arrays.stream(table.column("r_hat")).max().orElseThrow());
    found.figure("ess", Arrays.stream(table.column("ess")).min().orElseThrow());
    if (!unsettled.isEmpty()) {
      found
          .cautions()
          .add(
              Text.format(
                  "The chains have not converged in %s. R-hat should be at most %s and the"
                      + " effective size at least %d. Raise calibrate.samples and calibrate.warmup,"
                      + " or use --method smc, which crosses between modes.",
                  Text.list(unsettled), MAX_R_HAT, LEAST_ESS));
    }
  }

  private void trace(List<Draws> chains, AnalysisResult found) {
    Space space = workers.problem().domain().space();
    InMemoryTable trace =
        found.add(InMemoryTable.of("trace", "", "chain draw divergent", "").withParameters(space));
    for (int c = 0; c < chains.size(); c++) {
      Draws chain = chains.get(c);
      for (int i = 0; i < chain.count(); i++) {
        trace.add(
            c + 1,
            i + 1,
            chain.isDivergent(i) ? 1 : 0,
            space.cells(space.fromUnit(chain.point(i))));
      }
    }
    double divergences = Vectors.sum(trace.column("divergent"));
    found.figure(
        "acceptance", chains.stream().mapToDouble(Draws::acceptance).average().orElseThrow());
    found.figure("jumping", (double) chains.stream().filter(chain -> chain.jumps() > 0).count());
    found.figure("jumps", (double) chains.stream().mapToLong(Draws::jumps).sum());
    int steps = chains.stream().mapToInt(Draws::steps).sum();
    found.figure("divergences", divergences);
    found.figure("step", chains.stream().mapToDouble(Draws::step).average().orElseThrow());
    found.figure("evaluations", (double) chains.stream().mapToLong(Draws::evaluations).sum());
    if (divergences > 0) {
      found
          .cautions()
          .add(
              Text.format(
                  "%,.0f of %,d steps diverged, so a sharply curved part of the posterior may be"
                      + " missed. Raise calibrate.acceptance, to 0.95 say.",
                  divergences, steps));
    }
  }
}
