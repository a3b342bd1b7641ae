package dev.winnow.match;

import dev.winnow.base.Text;
import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.training.MetricTrainer;
import dev.winnow.emulator.training.Trained;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.EmulatorSpec;
import dev.winnow.study.EmulatorSpec.Kind;
import dev.winnow.study.EmulatorSpec.Selection;
import dev.winnow.study.EmulatorSpec.Transform;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * Trains on part of an ensemble, takes the cutoff for a risk of 5%, and judges the other members as
 * truths. Each output is observed with an error of a tenth of the ensemble's standard deviation.
 */
public final class HeldOutTruths {
  private static final int DRAWS = 10;
  private static final int POINTS = 256;

  private final DescriptiveStatistics cutoffs = new DescriptiveStatistics();
  private final DescriptiveStatistics lost = new DescriptiveStatistics();
  private final DescriptiveStatistics lostAtThree = new DescriptiveStatistics();
  private final DescriptiveStatistics kept = new DescriptiveStatistics();
  private final EmulatorSpec spec;
  private int members;

  public HeldOutTruths(Transform transform) {
    EmulatorSpec plain = EmulatorSpec.plain(Kind.GP, Selection.NONE);

    spec =
        new EmulatorSpec(
            Kind.GP,
            transform,
            List.of(),
            Selection.NONE,
            null,
            0,
            plain.validation(),
            plain.gp(),
            plain.family());
  }

  /** Takes a row of the design for each member, and a row of values for each output. */
  public void add(double[][] x, double[][] y, IntPredicate isTruth, long seed) {
    int[] training = IntStream.range(0, x.length).filter(isTruth.negate()).toArray();
    List<Trained.Validated> fits = train(x, y, training, seed);
    List<double[]> values = fits.stream().map(fit -> y[Integer.parseInt(fit.id().part())]).toList();
    double[] sd =
        values.stream().mapToDouble(own -> Math.sqrt(StatUtils.variance(own)) / 10).toArray();
    List<Target> targets =
        IntStream.range(0, sd.length)
            .mapToObj(o -> new Target(fits.get(o).id(), 0, sd[o]))
            .toList();
    HeldOutRuns runs = HeldOutRuns.of(fits.stream().map(HeldOutTruths::column).toList());
    double cutoff =
        new Risk(new PerfectModel(runs, targets, ErrorCovariance.of(sd), false, 0, seed), 0.05)
            .cutoff(0.05);
    cutoffs.addValue(cutoff);
    members += training.length;
    List<Emulator> emulators = fits.stream().map(Trained.Validated::emulator).toList();
    SeededRandom randoms = new SeededRandom(seed, "truths");
    int[] truths = IntStream.range(0, x.length).filter(isTruth).toArray();
    for (int truth : truths) {
      double[] deciding = new double[DRAWS];
      for (int draw = 0; draw < DRAWS; draw++) {
        WaveCriteria wave =
            new WaveCriteria(
                IntStream.range(0, sd.length)
                    .mapToObj(
                        o ->
                            Criterion.of(
                                emulators.get(o),
                                new Target(
                                    fits.get(o).id(),
                                    values.get(o)[truth] + sd[o] * randoms.normal(),
                                    sd[o])))
                    .toList(),
                new Rule(cutoff, 0));
        deciding[draw] = PointEvaluator.deciding(0, wave, new double[][] {x[truth]})[0];
        if (draw == 0) {
          double[][] points =
              Stream.generate(() -> randoms.uniforms(x[0].length))
                  .limit(POINTS)
                  .toArray(double[][]::new);
          kept.addValue((double) PointEvaluator.kept(List.of(wave), 0, points).length / POINTS);
        }
      }
      lost.addValue((double) Arrays.stream(deciding).filter(one -> one > cutoff).count() / DRAWS);
      lostAtThree.addValue((double) Arrays.stream(deciding).filter(one -> one > 3).count() / DRAWS);
    }
  }

  private List<Trained.Validated> train(double[][] x, double[][] y, int[] training, long seed) {
    MetricTrainer trainer = new MetricTrainer(spec, x, null, seed).members(training);
    List<MetricTrainer.Job> jobs =
        IntStream.range(0, y.length)
            .mapToObj(
                o ->
                    new MetricTrainer.Job(new Output(new OutputId("y", "", "" + o), y[o], 0), null)
                        .members(training))
            .toList();
    return jobs.parallelStream()
        .map(job -> trainer.train(List.of(job)).get(0))
        .map(Trained.Validated.class::cast)
        .filter(fit -> !fit.sitsOut())
        .toList();
  }

  public static HeldOutRuns.Column column(Trained.Validated fit) {
    return new HeldOutRuns.Column(
        Arrays.stream(fit.members()).mapToObj(String::valueOf).toArray(String[]::new),
        fit.values(),
        fit.mean(),
        Vectors.scaled(fit.sd(), Math.sqrt(fit.inflation())));
  }

  /** Adds synthetic ensembles of 60 members and 6 parameters, with 40 further members as truths. */
  public HeldOutTruths addSynthetic(String shape, int outputs, int ensembles) {
    for (int seed = 1; seed <= ensembles; seed++) {
      SeededRandom randoms = new SeededRandom(seed, shape, outputs);
      double[][] x = Stream.generate(() -> randoms.uniforms(6)).limit(100).toArray(double[][]::new);
      double[][] y = new double[outputs][];
      Arrays.setAll(
          y,
          o -> {
            double[] w = randoms.normals(6);
            double[] v = randoms.normals(6);
            return Arrays.stream(x)
                .map(point -> Vectors.plus(point, -0.5, Vectors.filled(6, 1)))
                .mapToDouble(
                    point -> value(shape, Vectors.dot(w, point), Vectors.dot(v, point), randoms))
                .toArray();
          });
      add(x, y, member -> member >= 60, seed);
    }
    return this;
  }

  private static double value(String shape, double one, double other, SeededRandom randoms) {
    return switch (shape) {
      case "kinked" -> one + 2 * Math.max(0, other - 0.3);
      case "skewed" -> Math.exp(1.5 * one + Math.sin(2 * other));
      default -> Math.sin(one) + 0.3 * other + 0.1 * randoms.normal();
    };
  }

  public double lost() {
    return lost.getMean();
  }

  public double lostAtThree() {
    return lostAtThree.getMean();
  }

  /**
   * Returns 5% plus two standard errors. The truths and the members that set cutoffs both add to
   * those.
   */
  public double mostLost() {
    return 0.05 + 2 * Math.sqrt(0.05 * 0.95 * (1.0 / lost.getN() + 1.0 / members));
  }

  public double kept() {
    return kept.getMean();
  }

  @Override
  public String toString() {
    return Text.format(
        "%s: %d truths, cutoff %.2f, lost %.1f%% (%.1f%% at 3), space kept %.2f%%",
        spec.transform(),
        lost.getN(),
        cutoffs.getPercentile(50),
        100 * lost(),
        100 * lostAtThree(),
        100 * kept());
  }
}
