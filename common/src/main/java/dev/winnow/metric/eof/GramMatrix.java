package dev.winnow.metric.eof;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The inner products of the members' weighted anomalies, with the observations' anomaly as one more
 * row. It is a sum over records, so slices of records are added one by one, and it holds all that
 * {@link Eofs} need in members × members numbers.
 */
public final class GramMatrix implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Records that one pass over the matrix takes in, to save three quarters of its traffic. */
  private static final int BATCH = 4;

  private static final double ROUNDING = 1e-13;

  /** The lower triangle; the last row is the observations'. */
  private final double[][] products;

  private final boolean standardise;
  private long records;
  private double weight;

  /** Starts with no records. */
  public GramMatrix(int members) {
    this(members, false);
  }

  /** Starts with no records, and may divide each by its standard deviation over the members. */
  public GramMatrix(int members, boolean standardise) {
    this.standardise = standardise;
    products = new double[members + 1][];
    Arrays.setAll(products, row -> new double[row + 1]);
  }

  /** Returns the matrix of several variables side by side, each with its squares times a factor. */
  static GramMatrix joined(List<GramMatrix> variables, double[] factors) {
    GramMatrix joined = new GramMatrix(variables.get(0).members());
    for (int v = 0; v < factors.length; v++) {
      for (int i = 0; i < joined.products.length; i++) {
        for (int j = 0; j <= i; j++) {
          joined.products[i][j] += variables.get(v).get(i, j) * factors[v];
        }
      }
    }
    joined.records = 1;
    joined.weight = 1;
    return joined;
  }

  /** Adds a slice of records: a row for each member, then the observed values, then the weights. */
  public void add(double[][] rows) {
    int size = rows[0].length;
    double[][] batch = new double[BATCH][products.length];
    for (int first = 0; first < size; first += BATCH) {
      for (int b = 0; b < BATCH; b++) {
        if (first + b < size) {
          anomalies(rows, first + b, batch[b]);
        } else {
          Arrays.fill(batch[b], 0);
        }
      }
      for (int i = 0; i < products.length; i++) {
        addProducts(products[i], i, batch[0], batch[1], batch[2], batch[3]);
      }
    }
    records += size;
  }

  private void anomalies(double[][] rows, int record, double[] anomalies) {
    double mean = centre(rows, record, anomalies);
    double recordWeight = rows[products.length][record];
    double scale =
        Math.sqrt(standardise ? recordWeight * precision(anomalies, mean) : recordWeight);
    for (int m = 0; m < anomalies.length; m++) {
      anomalies[m] *= scale;
    }
    weight += recordWeight;
  }

  /** Sets a record's anomalies, the observed one last, and returns the members' mean. */
  static double centre(double[][] rows, int record, double[] anomalies) {
    int members = anomalies.length - 1;
    // About the first member, so that a record which no member changes has no anomaly at all.
    double origin = rows[0][record];
    double shift = 0;
    for (int m = 0; m < members; m++) {
      shift += rows[m][record] - origin;
    }
    shift /= members;
    for (int m = 0; m <= members; m++) {
      anomalies[m] = rows[m][record] - origin - shift;
    }
    return origin + shift;
  }

  /** Returns one over the members' variance, or zero if they differ by no more than rounding. */
  static double precision(double[] anomalies, double mean) {
    int members = anomalies.length - 1;
    double variance = 0;
    for (int m = 0; m < members; m++) {
      variance += anomalies[m] * anomalies[m] / (members - 1);
    }
    return Math.sqrt(variance) > ROUNDING * Math.abs(mean) ? 1 / variance : 0;
  }

  private static void addProducts(
      double[] row, int i, double[] a, double[] b, double[] c, double[] d) {
    double ai = a[i];
    double bi = b[i];
    double ci = c[i];
    double di = d[i];
    for (int j = 0; j < row.length; j++) {
      row[j] += ai * a[j] + bi * b[j] + ci * c[j] + di * d[j];
    }
  }

  /** Adds the sums over other records. */
  public void merge(GramMatrix other) {
    for (int i = 0; i < products.length; i++) {
      for (int j = 0; j <= i; j++) {
        products[i][j] += other.products[i][j];
      }
    }
    records += other.records;
    weight += other.weight;
  }

  int members() {
    return products.length - 1;
  }

  /** Returns the sum of the members' squared anomalies. */
  double trace() {
    double trace = 0;
    for (int m = 0; m < members(); m++) {
      trace += get(m, m);
    }
    return trace;
  }

  /** Returns the factor that scales the weights to a mean of one. */
  double weightScale() {
    return weight > 0 ? records / weight : 0;
  }

  /** Returns one inner product, with the weights scaled to a mean of one. */
  double get(int i, int j) {
    return products[Math.max(i, j)][Math.min(i, j)] * weightScale();
  }
}
