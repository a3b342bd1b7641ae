package dev.winnow.emulator.linear;

import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Follows the lasso's solution as its penalty falls to zero, by least-angle regression. */
final class LassoPath {
  private static final double TINY = 1e-10;
  private static final int MAX_KNOTS_PER_COLUMN = 10;

  private final double[][] columns;
  private final double[][] gram;
  private final double[] coefficients;
  private final List<Integer> active = new ArrayList<>();

  /** Columns that the active ones span, and which therefore cannot join them. */
  private final boolean[] spanned;

  private double[] residuals;

  /** The size of every active column's product with the residuals. */
  private double penalty;

  /** A point at which a column joins or leaves, with its sum of squared residuals. */
  record Knot(double[] coefficients, double misfit) {}

  /** Takes centred columns and values. */
  LassoPath(double[][] columns, double[] values) {
    this.columns = columns;
    this.gram = Arrays.stream(columns).map(this::products).toArray(double[][]::new);
    this.coefficients = new double[columns.length];
    this.spanned = new boolean[columns.length];
    this.residuals = values;
  }

  /** Walks the path, once. */
  List<Knot> knots() {
    double[] products = products(residuals);
    int first = 0;
    for (int p = 0; p < columns.length; p++) {
      if (Math.abs(products[p]) > penalty) {
        penalty = Math.abs(products[p]);
        first = p;
      }
    }
    active.add(first);
    double end = TINY * residuals.length;
    List<Knot> knots = new ArrayList<>();
    while (penalty > end && knots.size() < MAX_KNOTS_PER_COLUMN * columns.length) {
      advance();
      knots.add(new Knot(coefficients.clone(), Vectors.dot(residuals, residuals)));
    }
    return knots;
  }

  private void advance() {
    double[] products = products(residuals);
    Cholesky factor =
        Cholesky.of(active.stream().map(p -> ofActive(gram[p])).toArray(double[][]::new))
            .orElseThrow();
    double[] direction =
        factor.solve(Arrays.stream(ofActive(products)).map(Math::signum).toArray());
    double step = penalty;
    int event = -1;
    for (int p = 0; p < columns.length; p++) {
      int place = active.indexOf(p);
      double distance =
          place >= 0
              ? untilZero(coefficients[p], direction[place])
              : untilTied(products[p], Vectors.dot(ofActive(gram[p]), direction));
      if (distance < step && (place >= 0 || canJoin(p, factor))) {
        step = distance;
        event = p;
      }
    }
    for (int place = 0; place < direction.length; place++) {
      int p = active.get(place);
      coefficients[p] += step * direction[place];
      residuals = Vectors.plus(residuals, -step * direction[place], columns[p]);
    }
    penalty -= step;
    if (active.remove(Integer.valueOf(event))) {
      coefficients[event] = 0;
      Arrays.fill(spanned, false);
    } else if (event >= 0) {
      active.add(event);
    }
  }

  private static double untilZero(double coefficient, double rate) {
    return coefficient * rate < 0 ? -coefficient / rate : Double.POSITIVE_INFINITY;
  }

  /** Returns how far the penalty falls before it meets a product that falls at this rate. */
  private double untilTied(double product, double rate) {
    double above = rate < 1 - TINY ? (penalty - product) / (1 - rate) : Double.POSITIVE_INFINITY;
    double below = rate > TINY - 1 ? (penalty + product) / (1 + rate) : Double.POSITIVE_INFINITY;
    return Math.max(0, Math.min(above, below));
  }

  private boolean canJoin(int column, Cholesky factor) {
    if (!spanned[column]) {
      double[] within = factor.whiten(ofActive(gram[column]));
      spanned[column] = Vectors.dot(within, within) >= (1 - TINY) * gram[column][column];
    }
    return !spanned[column];
  }

  private double[] products(double[] vector) {
    return Arrays.stream(columns).mapToDouble(column -> Vectors.dot(column, vector)).toArray();
  }

  private double[] ofActive(double[] byColumn) {
    return active.stream().mapToDouble(p -> byColumn[p]).toArray();
  }
}
