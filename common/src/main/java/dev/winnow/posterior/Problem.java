package dev.winnow.posterior;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.Slopes;
import dev.winnow.match.Criterion;
import dev.winnow.match.Rule;
import dev.winnow.metric.Target;
import dev.winnow.model.Model;
import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.Block;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A prior, a model, and a target for each of the model's outputs. The likelihood is a product of
 * normal densities, each with the variance of its target plus that of the emulator (Watson-Parris
 * et al. 2021, equation 6). A failed run has zero likelihood.
 *
 * <p>An interval's density is flat inside it, with half of such a normal curve on each side.
 *
 * @param screen gives the rows of those points that history matching keeps
 */
public record Problem(
    PriorDomain domain, Model model, List<Target> targets, Function<double[][], int[]> screen) {
  private static final double LOG_TWO_PI = StrictMath.log(2 * Math.PI);

  /** The most predictions that are held at once. */
  private static final int BATCH = 1 << 22;

  /**
   * Returns the problem whose screen is a rule applied to the model's own predictions, within the
   * prior.
   */
  public static Problem screenedBy(
      Rule rule, PriorDomain domain, Model model, List<Target> targets) {
    return new Problem(
        domain,
        model,
        targets,
        points -> {
          int[] inside = domain.inside(points);
          List<Prediction> at = model.predict(PriorDomain.rows(points, inside));
          return IntStream.range(0, inside.length)
              .filter(i -> keeps(rule, targets, at, i))
              .map(i -> inside[i])
              .toArray();
        });
  }

  private static boolean keeps(Rule rule, List<Target> targets, List<Prediction> at, int point) {
    int exceeded = 0;
    for (int o = 0; o < targets.size(); o++) {
      Target target = targets.get(o);
      double misfit =
          Criterion.implausibility(
              target.accepted(),
              at.get(o).mean()[point],
              target.sd() * target.sd() + at.get(o).variance()[point]);
      if (Double.isNaN(misfit)) {
        return false;
      }
      exceeded += misfit > rule.cutoff() ? 1 : 0;
    }
    return exceeded <= rule.allowed();
  }

  public Problem with(Model other) {
    return new Problem(domain, other, targets, screen);
  }

  public double[] logLikelihoods(double[][] points) {
    double[] sums = new double[points.length];
    int batch = Math.max(Block.LANES, BATCH / targets.size());
    for (int from = 0; from < points.length; from += batch) {
      double[][] some = Arrays.copyOfRange(points, from, Math.min(points.length, from + batch));
      System.arraycopy(logLikelihoods(model.predict(some)), 0, sums, from, some.length);
    }
    return Arrays.stream(sums)
        .map(sum -> Double.isNaN(sum) ? Double.NEGATIVE_INFINITY : sum)
        .toArray();
  }

  /** Variances are multiplied for as long as that is safe, as a logarithm costs far more. */
  private double[] logLikelihoods(List<Prediction> predictions) {
    double[] sums = new double[predictions.get(0).mean().length];
    double[] products = Vectors.filled(sums.length, 1);
    for (int o = 0; o < targets.size(); o++) {
      Target target = targets.get(o);
      Prediction at = predictions.get(o);
      if (!target.accepted().isPoint()) {
        Arrays.setAll(sums, i -> sums[i] - 2 * logDensity(target, at.mean()[i], at.variance()[i]));
        continue;
      }
      for (int i = 0; i < sums.length; i++) {
        double total = target.sd() * target.sd() + at.variance()[i];
        double gap = target.accepted().min() - at.mean()[i];
        sums[i] += gap * gap / total + LOG_TWO_PI;
        double product = products[i] * total;
        if (product > 1e-200 && product < 1e200) {
          products[i] = product;
        } else {
          sums[i] += StrictMath.log(products[i]);
          products[i] = total;
        }
      }
    }
    Arrays.setAll(sums, i -> -(sums[i] + StrictMath.log(products[i])) / 2);
    return sums;
  }

  /** Returns the log likelihood from each output's slopes, and adds its gradient. */
  double logLikelihood(IntFunction<Slopes> outputs, double[] gradient) {
    double sum = 0;
    for (int o = 0; o < targets.size(); o++) {
      Target target = targets.get(o);
      Slopes at = outputs.apply(o);
      double total = target.sd() * target.sd() + at.variance();
      double pull = target.accepted().gap(at.mean()) / total;
      double push = (pull * pull - inTails(target, total) / total) / 2;
      for (int p = 0; p < gradient.length; p++) {
        gradient[p] += pull * at.ofMean()[p] + push * at.ofVariance()[p];
      }
      sum += logDensity(target, at.mean(), at.variance());
    }
    return Double.isNaN(sum) ? Double.NEGATIVE_INFINITY : sum;
  }

  /** Returns the log likelihood of a model that meets every target for certain. */
  double perfect() {
    return targets.stream()
        .mapToDouble(target -> logDensity(target, target.accepted().middle(), 0))
        .sum();
  }

  private static double logDensity(Target target, double mean, double variance) {
    double total = target.sd() * target.sd() + variance;
    double gap = target.accepted().gap(mean);
    if (target.accepted().isPoint()) {
      return -(gap * gap / total + StrictMath.log(total) + LOG_TWO_PI) / 2;
    }
    // With one bound the area is infinite whatever the variance, so it is a constant to leave out.
    double area =
        target.accepted().max() - target.accepted().min() + Math.sqrt(2 * Math.PI * total);
    return -gap * gap / total / 2 - (Double.isInfinite(area) ? 0 : StrictMath.log(area));
  }

  /**
   * Returns the share of a target's density that lies outside its bounds: all of it, for a value.
   */
  private static double inTails(Target target, double total) {
    double tails = Math.sqrt(2 * Math.PI * total);
    return tails / (target.accepted().max() - target.accepted().min() + tails);
  }

  /** Returns the error for a likelihood that is zero at all of so many points. */
  static InputException nowhere(int tried) {
    return new InputException(
        "calibrate",
        Text.format(
            "the likelihood is zero at all %,d points tried: the model fails there, or misses a"
                + " target by more than 1e150 of its errors.",
            tried),
        "Try the model with winnow simulate, and check the parameters' ranges and the targets'"
            + " units and errors.");
  }
}
