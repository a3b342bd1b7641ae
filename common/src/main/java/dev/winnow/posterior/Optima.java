package dev.winnow.posterior;

import static dev.winnow.study.CalibrationOption.SAMPLES;

import dev.winnow.base.Text;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.InMemoryTable;
import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.space.Space;
import dev.winnow.study.CalibrationOption;
import dev.winnow.study.CalibrationOption.Count;
import dev.winnow.study.CalibrationOption.Share;
import dev.winnow.study.CalibrationSettings;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Minimises the {@link Cost} from several starts, and takes the posterior as normal about each
 * optimum (Raoult et al. 2024, section 2.2.2).
 */
final class Optima implements Sampler {
  private static final Count STARTS = new Count("starts", 1, 1000);
  static final Count ITERATIONS = new Count("iterations", 1, 100_000);
  private static final Share BACKGROUND = new Share("background", false, false);
  private static final Count BACKGROUNDS = new Count("backgrounds", 0, 10_000);
  private static final Share STEP = new Share("step");
  static final List<CalibrationOption> OPTIONS =
      List.of(SAMPLES, STARTS, ITERATIONS, BACKGROUND, BACKGROUNDS, STEP);

  /** A mode with less of the posterior than this is not mentioned. */
  private static final double MINOR = 0.01;

  /** The share of its range within which a parameter is on its bound. */
  private static final double EDGE = 1e-3;

  private final Minimisation method;
  private final CalibrationSettings settings;
  private final PosteriorWorkers workers;
  private final List<String> streams;
  private final long seed;
  private final Space space;
  private final AnalysisResult found = new AnalysisResult();

  /** A way to minimise the cost from some random points. It is sent to tasks. */
  interface Minimisation extends Serializable {
    /** Returns how many points one search is given. */
    int points(int parameters);

    /** Returns the default number of searches where each point costs a run of the model. */
    int costlyStarts();

    Optimum from(double[][] points, Cost cost, SeededRandom randoms);
  }

  /** All that one start needs. */
  private record Search(Minimisation method, CalibrationSettings settings, double step, long seed)
      implements PosteriorWorkers.Job<Optimum> {
    Cost cost(Problem problem) {
      return new Cost(problem, settings.share(BACKGROUND, 1), step);
    }

    @Override
    public Optimum run(Problem problem, int index) {
      PriorDomain domain = problem.domain();
      SeededRandom randoms = new SeededRandom(seed, "start", index);
      double[][] starts = domain.draw(method.points(domain.size()), randoms);
      if (index == 0 && domain.contains(domain.usual())) {
        starts[0] = domain.usual();
      } else if (index % 2 == 1) {
        starts[0] = domain.starts(1, randoms)[0];
      } else if (index > 0 && index / 2 <= domain.leads().length) {
        starts[0] = domain.leads()[index / 2 - 1];
      }
      return method.from(starts, cost(problem), randoms);
    }

    /** Searches from a background that is drawn from the prior. */
    Optimum perturbed(Problem problem, int index) {
      SeededRandom randoms = new SeededRandom(seed, "background", index);
      double[][] starts = problem.domain().draw(method.points(problem.domain().size()), randoms);
      return method.from(starts, cost(problem).about(starts[0].clone()), randoms);
    }
  }

  Optima(Inputs inputs, Minimisation method) {
    this.method = method;
    settings = inputs.settings();
    workers = inputs.workers();
    streams = inputs.streams();
    seed = inputs.seed();
    space = workers.problem().domain().space();
  }

  @Override
  public Posterior run() {
    boolean costly = workers.isCostly();
    // A forest is a staircase, whose slope shows only over many steps.
    Search search = new Search(method, settings, settings.share(STEP, costly ? 0.005 : 0.05), seed);
    int usual = costly ? method.costlyStarts() : 8;
    List<Optimum> optima = workers.each("start", settings.count(STARTS, usual), search);
    Optimum best = Collections.min(optima, Comparator.comparingDouble(Optimum::cost));
    if (!Double.isFinite(best.cost())) {
      throw Problem.nowhere((int) optima.stream().mapToLong(Optimum::evaluations).sum());
    }
    Cost cost = search.cost(workers.problem());
    Modes modes = new Modes(optima, cost, seed);
    tabulate(optima, best, modes);
    judge(best, modes, optima.size());
    Cost.At at = modes.best().at();
    InMemoryTable table = found.add(InMemoryTable.of("covariance", "stream x y", "", "covariance"));
    covariance(table, "all", cost.precision(at, output -> true), at.point());
    List<String> names = streams.stream().distinct().toList();
    for (String name : names.size() > 1 ? names : List.<String>of()) {
      covariance(
          table, name, cost.precision(at, output -> streams.get(output).equals(name)), at.point());
    }
    perturb(search, settings.count(BACKGROUNDS, 0));
    return Posterior.of(
        modes.sample(settings.count(SAMPLES, 10_000), seed),
        costly ? modes.linear() : workers.problem().model(),
        found);
  }

  /** Adds the ensemble of optimisations of Raoult et al. (2024), each from its own background. */
  private void perturb(Search search, int count) {
    if (count > 0) {
      InMemoryTable table =
          found.add(
              InMemoryTable.of("optimisations", "", "background converged", "cost")
                  .withParameters(space));
      List<Optimum> ends = workers.each("background", count, search::perturbed);
      for (int b = 0; b < count; b++) {
        Optimum one = ends.get(b);
        if (Double.isFinite(one.cost())) {
          table.add(
              b + 1, one.converged() ? 1 : 0, one.cost(), space.cells(space.fromUnit(one.point())));
        }
      }
      found.figure("backgrounds", table.rows().size());
    }
  }

  private void tabulate(List<Optimum> optima, Optimum best, Modes modes) {
    InMemoryTable ends =
        found.add(
            InMemoryTable.of("optima", "", "start converged evaluations", "cost")
                .withParameters(space));
    InMemoryTable weights =
        found.add(
            InMemoryTable.of("optimum-modes", "", "mode starts", "cost weight")
                .withParameters(space));
    for (int m = 1; m <= modes.weights().length; m++) {
      int mode = m;
      List<Optimum> own =
          IntStream.range(0, optima.size())
              .filter(s -> modes.of(s) == mode)
              .mapToObj(optima::get)
              .toList();
      Optimum least = Collections.min(own, Comparator.comparingDouble(Optimum::cost));
      weights.add(
          m,
          own.size(),
          least.cost(),
          modes.weights()[m - 1],
          space.cells(space.fromUnit(least.point())));
    }
    InMemoryTable paths = found.add(InMemoryTable.of("descent", "", "start iteration", "cost"));
    for (int s = 0; s < optima.size(); s++) {
      Optimum one = optima.get(s);
      boolean ran = Double.isFinite(one.cost());
      ends.add(
          s + 1,
          one.converged() ? 1 : 0,
          one.evaluations(),
          ran ? one.cost() : Double.NaN,
          space.cells(space.fromUnit(one.point())));
      for (int i = 0; ran && i < one.path().length; i++) {
        paths.add(s + 1, i, one.path()[i]);
      }
    }
    found
        .add(InMemoryTable.of("optimum", "", "", "").withParameters(space))
        .add(space.cells(space.fromUnit(best.point())));
    found.figure("cost", best.cost());
    found.figure("starts", optima.size());
    found.figure("agreeing", weights.column("starts")[0]);
    found.figure(
        "modes", (double) Arrays.stream(modes.weights()).filter(one -> one >= MINOR).count());
    found.figure("evaluations", (double) optima.stream().mapToLong(Optimum::evaluations).sum());
  }

  private void judge(Optimum best, Modes modes, int starts) {
    double[] point = best.point();
    List<String> bound =
        IntStream.range(0, point.length)
            .filter(p -> Math.min(point[p], 1 - point[p]) < EDGE)
            .mapToObj(
                p -> space.tunedNames().get(p) + (point[p] < 0.5 ? " at its min" : " at its max"))
            .toList();
    if (!bound.isEmpty()) {
      found
          .cautions()
          .add(
              "The optimum is on a bound, with "
                  + Text.list(bound)
                  + ". The model may want a value outside the range, and the normal posterior is"
                  + " only a rough guide there.");
    }
    if (isWalled(point)) {
      found
          .cautions()
          .add(
              "The optimum lies against a constraint or the edge of the NROY space, where a search"
                  + " may stop short and the normal posterior is only a rough guide.");
    }
    if (!best.converged()) {
      found
          .cautions()
          .add(
              "The best search did not converge. Raise calibrate.iterations, or calibrate.step if"
                  + " the model is rough.");
    }
    List<String> shares =
        Arrays.stream(modes.weights()).filter(one -> one >= MINOR).mapToObj(Text::share).toList();
    if (shares.size() > 1) {
      found
          .cautions()
          .add(
              Text.format(
                  "The posterior has %d modes, of weights %s, and the sample is their mixture. The"
                      + " table optimum-modes has each.",
                  shares.size(), Text.list(shares)));
    }
    if (starts > 1 && IntStream.range(0, starts).filter(s -> modes.of(s) == 1).count() == 1) {
      found
          .cautions()
          .add(
              "Only one start reached the least cost, so there may be a lower one. Raise"
                  + " calibrate.starts.");
    }
  }

  private boolean isWalled(double[] point) {
    double[][] near = new double[2 * point.length][];
    for (int i = 0; i < near.length; i++) {
      near[i] = point.clone();
      near[i][i / 2] = Math.max(0, Math.min(1, point[i / 2] + (i % 2 == 0 ? -EDGE : EDGE)));
    }
    return workers.problem().domain().inside(near).length < near.length;
  }

  /** Adds a stream's covariance in physical units. */
  private void covariance(
      InMemoryTable table, String stream, double[][] precision, double[] point) {
    double[][] lower = Cost.factor(precision).inverse();
    for (int p = 0; p < point.length; p++) {
      for (int q = 0; q <= p; q++) {
        double scale =
            space.tuned().get(p).stretch(point[p]) * space.tuned().get(q).stretch(point[q]);
        table.add(
            stream, space.tunedNames().get(q), space.tunedNames().get(p), scale * lower[p][q]);
      }
    }
  }
}
