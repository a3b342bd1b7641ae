package dev.winnow.posterior;

import static dev.winnow.study.CalibrationOption.SAMPLES;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.model.AnalysisResult;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.study.CalibrationOption;
import dev.winnow.study.CalibrationOption.Count;
import dev.winnow.study.CalibrationSettings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Approximate Bayesian computation (Watson-Parris et al. 2021, section 4.1): draws from the priors
 * until enough pass the screen. The first to pass are kept, however the draws were shared out.
 */
final class AbcSampler implements Sampler {
  private static final Count EFFORT = new Count("effort", 1, 1_000_000_000_000_000L);
  static final List<CalibrationOption> OPTIONS = List.of(SAMPLES, EFFORT);

  private static final int MAX_JOBS = 32;

  private final PosteriorWorkers workers;
  private final long seed;
  private final int wanted;
  private final long effort;
  private final int block;

  private record Accepted(long draw, double[] point) implements Serializable {}

  AbcSampler(Inputs inputs) {
    CalibrationSettings settings = inputs.settings();
    workers = inputs.workers();
    seed = inputs.seed();
    boolean costly = workers.isCostly();
    wanted = settings.count(SAMPLES, costly ? 200 : 4000);
    effort = settings.longCount(EFFORT, costly ? 10_000 : 1_000_000_000);
    block = costly ? 64 : 1 << 14;
  }

  @Override
  public Posterior run() {
    List<Accepted> kept = new ArrayList<>();
    long blocks = Math.floorDiv(effort - 1, block) + 1;
    for (long done = 0; kept.size() < wanted && done < blocks; ) {
      // As many again as the rate so far asks for, but at most eight times what has been done.
      long needed = (long) Math.ceil(1.05 * done * (wanted - kept.size()) / (kept.size() + 1.0));
      long count = Math.min(blocks - done, Math.max(2, Math.min(needed, 8 * done)));
      kept.addAll(round(done, count, wanted - kept.size()));
      done += count;
      workers.tell(
          Text.format(
              "%,d of %,d accepted, from %,d draws",
              kept.size(), wanted, Math.min(effort, done * block)));
    }
    if (kept.isEmpty()) {
      throw new InputException(
          "calibrate",
          Text.format(
              "none of %,d draws from the priors is within the cutoff of the targets.", effort),
          "Raise calibrate.effort or the cutoff, see what winnow match says of the space, or use"
              + " --method smc.");
    }
    AnalysisResult found = new AnalysisResult();
    long draws = kept.size() < wanted ? effort : kept.get(wanted - 1).draw() + 1;
    found.figure("draws", (double) draws);
    found.figure("acceptance", (double) kept.size() / draws);
    found.figure("ess", kept.size());
    if (kept.size() < wanted) {
      found
          .cautions()
          .add(
              Text.format(
                  "Only %,d of the %,d points asked for were accepted in %,d draws. Raise"
                      + " calibrate.effort, or use --method smc.",
                  kept.size(), wanted, effort));
    }
    return Posterior.of(
        kept.stream().map(Accepted::point).toArray(double[][]::new),
        workers.problem().model(),
        found);
  }

  private List<Accepted> round(long first, long count, int most) {
    int jobs = workers.isCostly() ? 1 : (int) Math.min(MAX_JOBS, count);
    Draws draws = new Draws(seed, block, effort, workers.isCostly() ? 64 : 1);
    PosteriorWorkers.Job<List<Accepted>> job =
        (problem, j) ->
            draws.screen(problem, first + count * j / jobs, first + count * (j + 1) / jobs, most);
    List<List<Accepted>> parts =
        workers.isCostly()
            ? List.of(job.run(workers.problem(), 0))
            : workers.each("part", jobs, job);
    return parts.stream().flatMap(List::stream).limit(most).toList();
  }

  /** The draws, in blocks that each have their own random numbers, and go some at once. */
  private record Draws(long seed, int block, long effort, int atOnce) implements Serializable {
    List<Accepted> screen(Problem problem, long from, long to, int most) {
      List<Accepted> kept = new ArrayList<>();
      for (long b = from; b < to && kept.size() < most; b += atOnce) {
        double[][] points =
            new double[(int) (Math.min(effort, Math.min(to, b + atOnce) * block) - b * block)][];
        for (int first = 0; first < points.length; first += block) {
          SeededRandom randoms = new SeededRandom(seed, "abc", b + first / block);
          for (int i = first; i < Math.min(points.length, first + block); i++) {
            points[i] = problem.domain().allowed(randoms);
          }
        }
        for (int row : problem.screen().apply(points)) {
          kept.add(new Accepted(b * block + row, points[row]));
        }
      }
      return kept;
    }
  }
}
