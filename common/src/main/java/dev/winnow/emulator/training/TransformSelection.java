package dev.winnow.emulator.training;

import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.PowerTransform;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.TransformedEmulator;
import dev.winnow.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.moment.Skewness;

/**
 * Fits a learner on several scales, and keeps the one whose left-out predictions give the values
 * themselves the greatest density. Outputs that are trained together get one kind of scale.
 */
record TransformSelection(Learner learner) implements Learner {
  /** A transform slows the screen, so it must raise the log score by this much. */
  private static final double WORTHWHILE = 2;

  @Override
  public List<Fit> fit(TrainingData runs) throws FitException {
    List<List<Fit>> rivals = new ArrayList<>(List.of(learner.fit(runs)));
    if (Arrays.stream(runs.y()).allMatch(y -> Arrays.stream(y).distinct().count() < 3)) {
      return rivals.get(0);
    }
    LogScores scores = new LogScores();
    scores.add(scores(runs, rivals.get(0)), 0);
    for (Function<double[], PowerTransform> kind : kinds(runs)) {
      List<PowerTransform> transforms = Arrays.stream(runs.y()).map(kind).toList();
      TrainingData scaled = runs.transformed(o -> transforms.get(o)::forward);
      Optional<List<Fit>> fits = attempt(scaled);
      if (fits.isPresent()) {
        double[] own = Vectors.plus(scores(scaled, fits.get()), 1, logSlopes(runs, transforms));
        if (Double.isFinite(Vectors.sum(own))) {
          scores.add(own, WORTHWHILE);
          rivals.add(
              IntStream.range(0, transforms.size())
                  .mapToObj(o -> restored(fits.get().get(o), transforms.get(o), runs.y()[o]))
                  .toList());
        }
      }
    }
    int[] chosen = IntStream.range(0, runs.size()).map(scores::bestWithout).toArray();
    List<Fit> fits = new ArrayList<>();
    for (Fit best : rivals.get(scores.best())) {
      int o = fits.size();
      double[] mean = new double[chosen.length];
      double[] sd = new double[chosen.length];
      Arrays.setAll(mean, m -> rivals.get(chosen[m]).get(o).looMean()[m]);
      Arrays.setAll(sd, m -> rivals.get(chosen[m]).get(o).looSd()[m]);
      fits.add(new Fit(best.emulator(), mean, sd));
    }
    return fits;
  }

  /** A shifted root stands in where a plain one cannot be taken, or would skew the values more. */
  private static List<Function<double[], PowerTransform>> kinds(TrainingData runs) {
    boolean rooted = Arrays.stream(runs.y()).allMatch(y -> StatUtils.min(y) >= 0 && !leansLeft(y));
    return List.of(
        values -> rooted ? PowerTransform.SQRT : shifted(values, 0.5),
        values -> PowerTransform.LOG,
        values -> shifted(values, 0));
  }

  private static boolean leansLeft(double[] values) {
    return new Skewness().evaluate(values) < 0;
  }

  /** Returns a power of the distance from near the end of the range that has the shorter tail. */
  private static PowerTransform shifted(double[] values, double power) {
    boolean left = leansLeft(values);
    double centre = StatUtils.percentile(values, left ? 90 : 10);
    double scale =
        Math.max(
            Math.abs(StatUtils.percentile(values, 50) - centre) / 2,
            Math.sqrt(StatUtils.variance(values)) / 100);
    return new PowerTransform(left ? 2 - power : power, centre, scale > 0 ? scale : 1);
  }

  private Optional<List<Fit>> attempt(TrainingData scaled) {
    try {
      return scaled.isFinite() ? Optional.of(learner.fit(scaled)) : Optional.empty();
    } catch (FitException unsuited) {
      return Optional.empty();
    }
  }

  /** Returns each member's mean score over the outputs, as those of a field are no new evidence. */
  private static double[] scores(TrainingData runs, List<Fit> fits) {
    double[] scores = new double[runs.size()];
    for (int o = 0; o < fits.size(); o++) {
      double[] variance = Arrays.stream(fits.get(o).looSd()).map(sd -> sd * sd).toArray();
      double[] own = LogScores.of(runs.y()[o], new Prediction(fits.get(o).looMean(), variance));
      scores = Vectors.plus(scores, varies(runs.y()[o]) ? 1.0 / fits.size() : 0, own);
    }
    return scores;
  }

  private static boolean varies(double[] values) {
    return StatUtils.max(values) > StatUtils.min(values);
  }

  /** A root's slope is infinite at zero, so there it is taken a little above. */
  private static double[] logSlopes(TrainingData runs, List<PowerTransform> transforms) {
    double[] logs = new double[runs.size()];
    for (int o = 0; o < transforms.size(); o++) {
      double[] values = runs.y()[o];
      double near = Math.sqrt(StatUtils.variance(values)) / 100;
      for (int m = 0; m < logs.length && varies(values); m++) {
        double slope = transforms.get(o).slope(values[m]);
        logs[m] +=
            StrictMath.log(Double.isFinite(slope) ? slope : transforms.get(o).slope(near))
                / transforms.size();
      }
    }
    return logs;
  }

  /** A left-out prediction faces the member's own value, so that its error keeps its size in sd. */
  private static Fit restored(Fit fit, PowerTransform transform, double[] values) {
    double[] z = fit.looMean();
    return new Fit(
        new TransformedEmulator(fit.emulator(), transform),
        Arrays.stream(z).map(transform::inverse).toArray(),
        IntStream.range(0, z.length)
            .mapToDouble(m -> fit.looSd()[m] * transform.stretch(z[m], values[m]))
            .toArray());
  }
}
