package dev.winnow.emulator.gp;

import dev.winnow.emulator.Slopes;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;

/** The derivatives of a {@link Basis}. Outputs that share it share each thread's last point. */
final class BasisTangent {
  private static final ThreadLocal<At> LAST = new ThreadLocal<>();

  private final GeneralCovariance prior;
  private final Kernel kernel;
  private final double[][] centres;
  private final SquaredNorm explained;
  private final SquaredNorm unknown;

  /** The features at a point and the variance there, as functions of the framed point. */
  private record At(BasisTangent of, double[] point, Jet[] features, Jet variance) {}

  BasisTangent(
      GeneralCovariance prior, double[][] design, double[][] explained, double[][] unknown) {
    this.prior = prior;
    kernel = prior.kernel();
    centres = prior.frame().apply(design);
    int features = prior.terms().size() + centres.length;
    this.explained = new SquaredNorm(explained, features);
    this.unknown = new SquaredNorm(unknown, features);
  }

  /**
   * Returns the slopes of the output with these weights of features, offset and process variance.
   */
  Slopes at(double[] point, double[] weights, double offset, double variance) {
    At at = LAST.get();
    if (at == null || at.of() != this || !Arrays.equals(at.point(), point)) {
      at = evaluate(point);
      LAST.set(at);
    }
    Jet mean = combine(at.features(), weights);
    return new Slopes(
        offset + mean.value(),
        variance * at.variance().value(),
        unframed(mean.gradient(), 1),
        unframed(at.variance().gradient(), variance));
  }

  private At evaluate(double[] point) {
    double[] z = prior.frame().apply(new double[][] {point})[0];
    int terms = prior.terms().size();
    Jet[] features = new Jet[terms + centres.length];
    Arrays.setAll(
        features,
        f ->
            f < terms
                ? prior.terms().get(f).jet(z)
                : kernel.jet(prior.hyper(), z, centres[f - terms]));
    // A kernel is symmetric, so k(z, z) changes twice as fast as with one argument held.
    Jet own = kernel.jet(prior.hyper(), z, z);
    Jet ceiling = new Jet(own.value() + prior.nugget(), Vectors.scaled(own.gradient(), 2));
    for (int t = 0; t < terms; t++) {
      ceiling = ceiling.plus(prior.termVariances()[t], features[t].times(features[t]));
    }
    Jet left = ceiling.plus(1, norm(unknown, features)).plus(-1, norm(explained, features));
    Jet held = left.value() > ceiling.value() ? ceiling : left;
    Jet floor = new Jet(prior.nugget(), new double[z.length]);
    return new At(this, point.clone(), features, held.value() < floor.value() ? floor : held);
  }

  private static Jet norm(SquaredNorm norm, Jet[] features) {
    SquaredNorm.At at = norm.at(Arrays.stream(features).mapToDouble(Jet::value).toArray());
    return new Jet(at.value(), Vectors.scaled(combine(features, at.pull()).gradient(), 2));
  }

  private static Jet combine(Jet[] features, double[] weights) {
    double value = 0;
    double[] gradient = new double[features[0].gradient().length];
    for (int f = 0; f < weights.length; f++) {
      value += weights[f] * features[f].value();
      for (int p = 0; p < gradient.length; p++) {
        gradient[p] += weights[f] * features[f].gradient()[p];
      }
    }
    return new Jet(value, gradient);
  }

  private double[] unframed(double[] gradient, double factor) {
    double[] slopes = new double[gradient.length];
    Arrays.setAll(slopes, p -> factor * gradient[p] / prior.frame().width()[p]);
    return slopes;
  }
}
