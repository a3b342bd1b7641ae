package dev.winnow.rare;

import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.Triangles;
import dev.winnow.numeric.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;

/**
 * Straightens a thin, curved region: from some parameters it subtracts a quadratic in those before
 * them. The map is triangular with a unit diagonal, so it keeps volumes, and a uniform density
 * stays uniform.
 *
 * @param order the parameters, each the least determined by those before it
 * @param centre each parameter's mean
 * @param spread and its standard deviation
 * @param weights for each place in the order, those of the terms of the earlier places; none if its
 *     parameter is left alone
 */
record Shear(int[] order, double[] centre, double[] spread, double[][] weights)
    implements Serializable {
  static final Shear NONE = new Shear(new int[0], new double[0], new double[0], new double[0][]);

  /** A quadratic must leave less than this share of the variance that a plane leaves. */
  private static final double WORTHWHILE = 0.6;

  /** The cost of a fit grows as the fourth power of this. */
  private static final int MAX_PLACES = 24;

  private static final int POINTS_PER_TERM = 4;
  private static final double RIDGE = 1e-11;

  /** Fits by least squares; there is no result if the points show no bend. */
  static Optional<Shear> fit(double[][] points) {
    double[] centre = Vectors.mean(points);
    double[][] covariance = Triangles.covariance(points, centre);
    double[] spread = new double[centre.length];
    Arrays.setAll(spread, p -> Math.sqrt(covariance[p][p]) + Double.MIN_NORMAL);
    int[] order = Cholesky.pivotOrder(covariance);
    int places = Math.min(MAX_PLACES, order.length);
    while (places > 0 && termsBefore(places) * POINTS_PER_TERM > points.length) {
      places--;
    }
    // If there are too many to fit, those that are the most tied to others take part.
    Shear plain =
        new Shear(
            Arrays.copyOfRange(order, order.length - places, order.length),
            centre,
            spread,
            new double[places][0]);
    return places < 2 ? Optional.empty() : plain.fitted(points);
  }

  /** Row i of the inverse factor of a Gram matrix regresses term i on all those before it. */
  private Optional<Shear> fitted(double[][] points) {
    double[][] gram = gram(points);
    double[][] linear = new double[order.length][];
    for (int k = 0; k < order.length; k++) {
      double[] row = gram[termsBefore(k)];
      linear[k] = new double[k + 1];
      Arrays.setAll(linear[k], j -> row[termsBefore(j)]);
    }
    Cholesky curved = Cholesky.of(gram).orElse(null);
    Cholesky flat = Cholesky.of(linear).orElse(null);
    if (curved == null || flat == null) {
      return Optional.empty();
    }
    double[][] found = weights.clone();
    for (int k = 1; k < order.length; k++) {
      int terms = termsBefore(k);
      double[] row = curved.inverseFactorRow(terms);
      double left = flat.inverseFactorRow(k)[k] / row[terms];
      double overfit = (double) (points.length + terms) / (points.length - terms);
      if (left * left * overfit < WORTHWHILE) {
        found[k] = Vectors.scaled(Arrays.copyOf(row, terms), -spread[order[k]] / row[terms]);
      }
    }
    return Optional.of(new Shear(order, centre, spread, found)).filter(shear -> shear.size() > 0);
  }

  private double[][] gram(double[][] points) {
    double[] terms = new double[termsBefore(order.length)];
    double[][] gram = new double[termsBefore(order.length - 1) + 1][];
    Arrays.setAll(gram, i -> new double[i + 1]);
    for (double[] point : points) {
      for (int k = 0; k < order.length; k++) {
        extend(terms, k, point[order[k]]);
      }
      Triangles.addOuter(gram, 1, terms);
    }
    for (int i = 0; i < gram.length; i++) {
      gram[i][i] += RIDGE * points.length;
    }
    return gram;
  }

  /** Returns how many weights were fitted. */
  int size() {
    return Arrays.stream(weights).mapToInt(row -> row.length).sum();
  }

  double[] straighten(double[] point) {
    return map(point, true);
  }

  double[] bend(double[] straight) {
    return map(straight, false);
  }

  private double[] map(double[] from, boolean forward) {
    if (order.length == 0) {
      return from;
    }
    double[] to = from.clone();
    double[] terms = new double[termsBefore(order.length)];
    for (int k = 0; k < order.length; k++) {
      int p = order[k];
      to[p] += (forward ? -1 : 1) * Vectors.dot(weights[k], terms);
      extend(terms, k, forward ? from[p] : to[p]);
    }
    return to;
  }

  /** Appends a place's terms: its standardised value, and that times each value up to its own. */
  private void extend(double[] terms, int place, double value) {
    int first = termsBefore(place);
    double standard = (value - centre[order[place]]) / spread[order[place]];
    terms[0] = 1;
    terms[first] = standard;
    for (int j = 0, earlier = 1; j <= place; earlier += j + 2, j++) {
      terms[first + 1 + j] = standard * terms[earlier];
    }
  }

  private static int termsBefore(int place) {
    return (place + 1) * (place + 2) / 2;
  }
}
