package dev.winnow.posterior;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.covariance.FactoredCovariance;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.Slopes;
import dev.winnow.match.Criterion;
import dev.winnow.match.JointTest;
import dev.winnow.match.Rule;
import dev.winnow.metric.Target;
import dev.winnow.model.Model;
import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.Block;
import dev.winnow.numeric.Vectors;
import dev.winnow.space.Parameter;
import dev.winnow.space.Prior;
import dev.winnow.study.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A prior, a model, and a target for each of the model's outputs. The likelihood is normal, with
 * the covariance of the targets' errors plus that of the emulators'. Where nothing is correlated,
 * that is equation 6 of Watson-Parris et al. (2021). A failed run has zero likelihood.
 *
 * <p>An interval's density is flat inside it, with half of such a normal curve on each side.
 *
 * @param errors the covariance. A point's last coordinates are the sizes of its learnt
 *     discrepancies
 * @param screen gives the rows of those points that history matching keeps
 */
public record Problem(
    PriorDomain domain,
    Model model,
    List<Target> targets,
    ErrorCovariance errors,
    Function<double[][], int[]> screen) {
  /** A half-normal prior has under a millionth of its weight beyond so many times its scale. */
  private static final double WIDEST = 5;

  private static final double LOG_TWO_PI = StrictMath.log(2 * Math.PI);

  /** The most predictions that are held at once. */
  private static final int BATCH = 1 << 22;

  /** A problem whose errors are all independent. */
  public Problem(
      PriorDomain domain, Model model, List<Target> targets, Function<double[][], int[]> screen) {
    this(
        domain,
        model,
        targets,
        ErrorCovariance.of(targets.stream().mapToDouble(Target::sd).toArray()),
        screen);
  }

  /** Returns this problem with other errors, and a further coordinate for each that is learnt. */
  public Problem with(ErrorCovariance others) {
    List<Parameter> sizes =
        others.learnt().stream()
            .map(
                one ->
                    new Parameter(
                        "discrepancy." + one.metric(),
                        0,
                        WIDEST * one.scale(),
                        false,
                        null,
                        new Prior.Normal(0, one.scale())))
            .toList();
    if (sizes.isEmpty()) {
      return new Problem(domain, model, targets, others, screen);
    }
    int own = domain.size();
    return new Problem(
        domain.with(sizes),
        model.ofFirst(own),
        targets,
        others,
        points -> screen.apply(Model.first(own, points)));
  }

  /** Returns how many of a point's coordinates are the model's own parameters. */
  int parameters() {
    return domain.size() - errors.learnt().size();
  }

  /** Returns the size of each learnt discrepancy at a point. */
  double[] scales(double[] point) {
    return IntStream.range(parameters(), domain.size())
        .mapToDouble(p -> domain.tuned().get(p).fromUnit(point[p]))
        .toArray();
  }

  /**
   * Returns the problem whose screen is a rule applied to the model's own predictions, within the
   * prior.
   */
  public static Problem screenedBy(
      Rule rule, @Nullable JointTest joint, PriorDomain domain, Model model, List<Target> targets) {
    List<Interval> accepted = targets.stream().map(Target::accepted).toList();
    return new Problem(
        domain,
        model,
        targets,
        points -> {
          int[] inside = domain.inside(points);
          List<Prediction> at = model.predict(PriorDomain.rows(points, inside));
          return IntStream.range(0, inside.length)
              .filter(i -> keeps(rule, targets, at, i))
              .filter(i -> joint == null || joint.implausibility(accepted, at, i) <= rule.cutoff())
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
    return new Problem(domain, other, targets, errors, screen);
  }

  public double[] logLikelihoods(double[][] points) {
    double[] sums = new double[points.length];
    int batch = Math.max(Block.LANES, BATCH / targets.size());
    for (int from = 0; from < points.length; from += batch) {
      double[][] some = Arrays.copyOfRange(points, from, Math.min(points.length, from + batch));
      List<Prediction> predictions = model.predict(some);
      if (errors.isDiagonal()) {
        System.arraycopy(logLikelihoods(predictions), 0, sums, from, some.length);
      } else {
        for (int i = 0; i < some.length; i++) {
          sums[from + i] =
              logLikelihood(
                  Prediction.means(predictions, i),
                  Prediction.variances(predictions, i),
                  scales(some[i]));
        }
      }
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

  /** An interval's errors are independent, so its own density can take the normal one's place. */
  private double logLikelihood(double[] means, double[] variances, double[] scales) {
    double[] misfits = misfits(means);
    double sum = errors.at(variances, scales).logDensity(misfits);
    for (int o = 0; o < means.length; o++) {
      Target target = targets.get(o);
      if (!target.accepted().isPoint()) {
        sum +=
            logDensity(target, means[o], variances[o])
                - logDensity(new Target(target.id(), misfits[o], target.sd()), 0, variances[o]);
      }
    }
    return sum;
  }

  private double[] misfits(double[] means) {
    double[] misfits = new double[means.length];
    Arrays.setAll(misfits, o -> targets.get(o).accepted().gap(means[o]));
    return misfits;
  }

  /**
   * Returns the log likelihood at a point from each output's slopes there, and adds its gradient.
   */
  double logLikelihood(double[] point, IntFunction<Slopes> outputs, double[] gradient) {
    if (errors.isDiagonal()) {
      return logLikelihood(outputs, gradient);
    }
    List<Slopes> at = IntStream.range(0, targets.size()).mapToObj(outputs).toList();
    double[] means = at.stream().mapToDouble(Slopes::mean).toArray();
    double[] variances = at.stream().mapToDouble(Slopes::variance).toArray();
    double[] scales = scales(point);
    FactoredCovariance.Derivatives by = errors.at(variances, scales).derivatives(misfits(means));
    for (int o = 0; o < means.length; o++) {
      Target target = targets.get(o);
      double total = target.sd() * target.sd() + variances[o];
      double push = by.byVariance()[o] + (1 - inTails(target, total)) / total / 2;
      for (int p = 0; p < parameters(); p++) {
        gradient[p] += by.byMean()[o] * at.get(o).ofMean()[p] + push * at.get(o).ofVariance()[p];
      }
    }
    double sum = logLikelihood(means, variances, scales);
    for (int s = 0; s < scales.length; s++) {
      double[] moved = scales.clone();
      moved[s] *= 1 + 1e-6;
      gradient[parameters() + s] +=
          (logLikelihood(means, variances, moved) - sum) / (1e-6 * point[parameters() + s]);
    }
    return Double.isNaN(sum) ? Double.NEGATIVE_INFINITY : sum;
  }

  private double logLikelihood(IntFunction<Slopes> outputs, double[] gradient) {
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
    double[] met = targets.stream().mapToDouble(target -> target.accepted().middle()).toArray();
    return logLikelihood(met, new double[met.length], errors.matchedScales());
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
