package dev.winnow.emulator.gp;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.numeric.Kernels;
import dev.winnow.numeric.Matern;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.KernelSpec.Shape;
import java.util.Arrays;

/**
 * A function of s, which is the squared distance or the dot product of two points once each active
 * parameter is divided by its length scale. Those lengths are its hyperparameters.
 */
final class NamedKernel implements Kernel {
  private static final Kernels KERNELS = Kernels.fastest();
  private static final double RADIAL_LENGTH = 1.5;
  private static final double DOT_LENGTH = 0.4;
  private static final double LOG_LENGTH_SD = 0.75;

  private final Shape shape;
  private final int degree;
  private final int[] active;
  private final int start;

  /** The first of its hyperparameters is at place {@code start}. */
  NamedKernel(Shape shape, int degree, int[] active, int start) {
    this.shape = shape;
    this.degree = degree;
    this.active = active;
    this.start = start;
  }

  @Override
  public int end() {
    return start + active.length;
  }

  @Override
  public void prior(double[] median, double[] logSd) {
    double length = isRadial() ? RADIAL_LENGTH : DOT_LENGTH;
    Arrays.fill(median, start, end(), length * Math.sqrt(active.length));
    Arrays.fill(logSd, start, end(), LOG_LENGTH_SD);
  }

  @Override
  public Matrix among(double[] hyper, double[][] points) {
    double[] stretches = stretches(hyper);
    double[][] columns = new double[active.length][points.length];
    for (int p = 0; p < active.length; p++) {
      for (int i = 0; i < points.length; i++) {
        columns[p][i] = points[i][active[p]] * stretches[p];
      }
    }
    double[][] values = new double[points.length][];
    double[][] slopes = new double[points.length][];
    for (int i = 0; i < points.length; i++) {
      double[] s = arguments(columns, i);
      values[i] = new double[i + 1];
      for (int j = 0; j <= i; j++) {
        values[i][j] = value(s[j]);
        s[j] = slope(s[j], values[i][j]);
      }
      slopes[i] = s;
    }
    return new Matrix(
        values,
        (weights, gradient) -> contract(columns, Triangles.times(weights, slopes), gradient));
  }

  private double[] arguments(double[][] columns, int i) {
    double[] s = new double[i + 1];
    for (double[] column : columns) {
      double own = column[i];
      if (isRadial()) {
        for (int j = 0; j <= i; j++) {
          s[j] += (column[j] - own) * (column[j] - own);
        }
      } else {
        for (int j = 0; j <= i; j++) {
          s[j] += column[j] * own;
        }
      }
    }
    return s;
  }

  // A parameter's share of s goes as 1/ℓ², so its derivative in ln ℓ is −2 times that share.
  private void contract(double[][] columns, double[][] weights, double[] gradient) {
    for (int p = 0; p < columns.length; p++) {
      double[] column = columns[p];
      double[] sums = new double[column.length];
      for (int i = 0; i < column.length; i++) {
        double[] row = weights[i];
        double own = column[i];
        if (isRadial()) {
          for (int j = 0; j < i; j++) {
            sums[j] += row[j] * (column[j] - own) * (column[j] - own);
          }
        } else {
          for (int j = 0; j < i; j++) {
            sums[j] += row[j] * column[j] * own;
          }
          sums[i] += row[i] * own * own / 2;
        }
      }
      gradient[start + p] = -2 * Vectors.sum(sums);
    }
  }

  @Override
  public Rows against(double[] hyper, double[][] centres) {
    double[] stretches = stretches(hyper);
    double[][] stretched = new double[centres.length][active.length];
    for (int i = 0; i < centres.length; i++) {
      double[] centre = centres[i];
      Arrays.setAll(stretched[i], p -> centre[active[p]] * stretches[p]);
    }
    return (workspace, depth, target, first) -> {
      double[] block = workspace.spare(depth, active.length + centres.length);
      double[] points = workspace.framed();
      for (int p = 0; p < active.length; p++) {
        for (int lane = 0; lane < LANES; lane++) {
          block[p * LANES + lane] = points[active[p] * LANES + lane] * stretches[p];
        }
      }
      if (isRadial()) {
        fillRadial(block, stretched, target, first * LANES);
      } else {
        fillDot(block, stretched, workspace.row(), target, first * LANES);
      }
    };
  }

  @Override
  public Jet jet(double[] hyper, double[] x, double[] centre) {
    double[] gradient = new double[x.length];
    double s = 0;
    for (int a = 0; a < active.length; a++) {
      int p = active[a];
      double weight = scale() / (hyper[start + a] * hyper[start + a]);
      double gap = x[p] - centre[p];
      s += weight * (isRadial() ? gap * gap : x[p] * centre[p]);
      gradient[p] = weight * (isRadial() ? 2 * gap : centre[p]);
    }
    double value = value(s);
    return new Jet(value, Vectors.scaled(gradient, slope(s, value)));
  }

  private void fillRadial(double[] block, double[][] centres, double[] target, int to) {
    int first = active.length;
    int end = first + centres.length;
    int from = first * LANES;
    int count = centres.length * LANES;
    KERNELS.squaredDistances(block, centres, first);
    if (shape == Shape.MATERN52) {
      KERNELS.matern(block, first, end);
    } else if (shape == Shape.RBF) {
      KERNELS.decay(block, first, end);
    } else {
      KERNELS.matern32(block, first, end);
    }
    System.arraycopy(block, from, target, to, count);
    Arrays.fill(target, to + count, to + count + LANES, 1);
  }

  private void fillDot(double[] block, double[][] centres, double[] row, double[] target, int to) {
    for (int i = 0; i < centres.length; i++) {
      KERNELS.combine(block, centres[i], row);
      System.arraycopy(row, 0, target, to + i * LANES, LANES);
    }
    int last = to + centres.length * LANES;
    Arrays.fill(target, last, last + LANES, 0);
    for (int at = 0; at < active.length * LANES; at++) {
      target[last + at % LANES] += block[at] * block[at];
    }
    for (int at = to; shape != Shape.LINEAR && at < last + LANES; at++) {
      target[at] = value(target[at]);
    }
  }

  /** Returns whether it is radial, with a fourth derivative. */
  boolean isSmooth() {
    return shape == Shape.RBF || shape == Shape.MATERN52;
  }

  /** Returns the root of that derivative at 0, along each parameter's unit scale. */
  double[] curvatures(double[] hyper, DesignScaling frame) {
    double[] stretches = stretches(hyper);
    double[] curvatures = new double[frame.parameters()];
    for (int a = 0; a < active.length; a++) {
      double stretch = stretches[a] / frame.width()[active[a]];
      curvatures[active[a]] += stretch * stretch * (shape == Shape.RBF ? Math.sqrt(12) : 1);
    }
    return curvatures;
  }

  private boolean isRadial() {
    return shape == Shape.RBF || shape == Shape.MATERN32 || shape == Shape.MATERN52;
  }

  /** Returns 1/ℓ for each parameter, times the constant that the formula would put on it. */
  private double[] stretches(double[] hyper) {
    return Arrays.stream(hyper, start, end()).map(length -> Math.sqrt(scale()) / length).toArray();
  }

  private double scale() {
    return switch (shape) {
      case RBF -> 0.5;
      case MATERN32 -> 3;
      case MATERN52 -> 5;
      case CONSTANT, LINEAR, POLYNOMIAL -> 1;
    };
  }

  private double value(double s) {
    return switch (shape) {
      case CONSTANT -> 1;
      case LINEAR -> s;
      case POLYNOMIAL -> power(1 + s, degree);
      case RBF -> Matern.heldDecay(s);
      case MATERN32 -> Matern.correlation32(s);
      case MATERN52 -> Matern.correlation(s);
    };
  }

  private double slope(double s, double value) {
    return switch (shape) {
      case CONSTANT -> 0;
      case LINEAR -> 1;
      case POLYNOMIAL -> degree * power(1 + s, degree - 1);
      case RBF -> -value;
      case MATERN32 -> -value / (2 + 2 * Math.sqrt(s));
      case MATERN52 -> Matern.slope(s, value);
    };
  }

  // Math.pow may change its last bit when the JIT compiles it.
  private static double power(double base, int exponent) {
    double product = 1;
    for (int i = 0; i < exponent; i++) {
      product *= base;
    }
    return product;
  }
}
