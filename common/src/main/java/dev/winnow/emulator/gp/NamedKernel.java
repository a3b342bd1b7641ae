package dev.winnow.emulator.gp;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.kernel.Embedding;
import dev.winnow.kernel.KernelFormula;
import dev.winnow.kernel.LogNormal;
import dev.winnow.numeric.Kernels;
import dev.winnow.numeric.Triangles;
import dev.winnow.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Evaluates a {@link KernelFormula} on some of the parameters. Each has one or more columns: its
 * coordinates in the formula's {@link Embedding}, over its length scale. The formula's argument s
 * is the squared distance or the dot product of two points' columns. The hyperparameters are the
 * length scales, and then the shape if there is one.
 */
final class NamedKernel implements Kernel {
  private static final Kernels KERNELS = Kernels.fastest();

  private final KernelFormula formula;
  private final Embedding embedding;
  private final boolean radial;
  private final boolean shaped;
  private final int[] active;
  private final double[] widths;
  private final int start;

  /** The columns of one parameter. */
  private final int each;

  /** The columns of all. */
  private final int size;

  /**
   * Takes the parameters that it uses, the design's width in every parameter, and the place of its
   * first hyperparameter.
   */
  NamedKernel(KernelFormula formula, int[] active, double[] widths, int start) {
    this.formula = formula;
    this.active = active;
    this.widths = widths;
    this.start = start;
    embedding = formula.embedding();
    radial = formula.isRadial();
    shaped = formula.shapePrior().isPresent();
    each = embedding.coordinates();
    size = each * active.length;
  }

  @Override
  public int end() {
    return start + active.length + (shaped ? 1 : 0);
  }

  @Override
  public List<LogNormal> priors() {
    List<LogNormal> priors =
        new ArrayList<>(Collections.nCopies(active.length, formula.lengthPrior(active.length)));
    formula.shapePrior().ifPresent(priors::add);
    return priors;
  }

  @Override
  public Matrix among(double[] hyper, double[][] points) {
    double shape = shape(hyper);
    double[][] columns = columns(hyper, points, embedding::value);
    double[][] values = Triangles.zeros(points.length);
    double[][] slopes = new double[points.length][];
    double[][] shapeSlopes = Triangles.zeros(shaped ? points.length : 0);
    for (int i = 0; i < points.length; i++) {
      double[] s = arguments(columns, i);
      for (int j = 0; j <= i; j++) {
        values[i][j] = formula.value(s[j], shape);
        if (shaped) {
          shapeSlopes[i][j] = formula.shapeSlope(s[j], shape, values[i][j]);
        }
        s[j] = formula.slope(s[j], shape, values[i][j]);
      }
      slopes[i] = s;
    }
    return new Matrix(
        values,
        (weights, gradient) -> {
          double[][] pulls = Triangles.times(weights, slopes);
          Arrays.fill(gradient, start, end(), 0);
          // A column goes as 1/ℓ, so its derivative in ln ℓ is its own negative.
          for (int c = 0; c < size; c++) {
            gradient[start + c / each] -= contract(pulls, columns[c], columns[c]);
          }
          if (shaped) {
            double[][] moves = columns(hyper, points, embedding::shapeSlope);
            gradient[end() - 1] = Triangles.halfInner(weights, shapeSlopes);
            for (int c = 0; c < size; c++) {
              gradient[end() - 1] += contract(pulls, columns[c], moves[c]);
            }
          }
        });
  }

  /** One of the functions of an {@link Embedding}. */
  private interface Coordinate {
    double at(int coordinate, double z, double width, double shape);
  }

  /** Returns each column's value at each point. */
  private double[][] columns(double[] hyper, double[][] points, Coordinate coordinate) {
    double[] stretches = stretches(hyper);
    double shape = shape(hyper);
    double[][] columns = new double[size][points.length];
    for (int c = 0; c < size; c++) {
      int p = active[c / each];
      for (int i = 0; i < points.length; i++) {
        columns[c][i] =
            coordinate.at(c % each, points[i][p], widths[p], shape) * stretches[c / each];
      }
    }
    return columns;
  }

  /** Returns s between point i and each point up to it. */
  private double[] arguments(double[][] columns, int i) {
    double[] s = new double[i + 1];
    for (double[] column : columns) {
      double own = column[i];
      if (radial) {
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

  /** Returns ½ Σᵢⱼ pullsᵢⱼ δsᵢⱼ, where δs is the change in s when one column changes by a move. */
  private double contract(double[][] pulls, double[] column, double[] move) {
    double[] sums = new double[column.length];
    for (int i = 0; i < column.length; i++) {
      double[] row = pulls[i];
      double own = column[i];
      double ownMove = move[i];
      if (radial) {
        for (int j = 0; j < i; j++) {
          sums[j] += row[j] * (column[j] - own) * (move[j] - ownMove);
        }
      } else {
        for (int j = 0; j < i; j++) {
          sums[j] += row[j] * (column[j] * ownMove + move[j] * own) / 2;
        }
        sums[i] += row[i] * own * ownMove / 2;
      }
    }
    return 2 * Vectors.sum(sums);
  }

  @Override
  public Rows against(double[] hyper, double[][] centres) {
    double[] stretches = stretches(hyper);
    double shape = shape(hyper);
    double[][] columns = columns(hyper, centres, embedding::value);
    double[][] stretched = new double[centres.length][];
    Arrays.setAll(
        stretched, i -> Arrays.stream(columns).mapToDouble(column -> column[i]).toArray());
    return (workspace, depth, target, first) -> {
      double[] block = workspace.spare(depth, size + centres.length);
      double[] points = workspace.framed();
      for (int c = 0; c < size; c++) {
        int p = active[c / each];
        int coordinate = c % each;
        double stretch = stretches[c / each];
        for (int lane = 0; lane < LANES; lane++) {
          block[c * LANES + lane] =
              embedding.value(coordinate, points[p * LANES + lane], widths[p], shape) * stretch;
        }
      }
      if (radial) {
        fillRadial(block, stretched, shape, target, first * LANES);
      } else {
        fillDot(block, stretched, workspace.row(), target, first * LANES);
        formula.values(target, first, first + centres.length + 1, shape);
      }
    };
  }

  private void fillRadial(
      double[] block, double[][] centres, double shape, double[] target, int to) {
    int count = centres.length * LANES;
    KERNELS.squaredDistances(block, centres, size);
    formula.values(block, size, size + centres.length, shape);
    System.arraycopy(block, size * LANES, target, to, count);
    Arrays.fill(target, to + count, to + count + LANES, 1);
  }

  private void fillDot(double[] block, double[][] centres, double[] row, double[] target, int to) {
    for (int i = 0; i < centres.length; i++) {
      KERNELS.combine(block, centres[i], row);
      System.arraycopy(row, 0, target, to + i * LANES, LANES);
    }
    int last = to + centres.length * LANES;
    Arrays.fill(target, last, last + LANES, 0);
    for (int at = 0; at < size * LANES; at++) {
      target[last + at % LANES] += block[at] * block[at];
    }
  }

  @Override
  public Jet jet(double[] hyper, double[] x, double[] centre) {
    double shape = shape(hyper);
    double[] gradient = new double[x.length];
    double s = 0;
    for (int c = 0; c < size; c++) {
      int p = active[c / each];
      double length = hyper[start + c / each];
      double weight = formula.scale() / (length * length);
      double own = embedding.value(c % each, x[p], widths[p], shape);
      double other = embedding.value(c % each, centre[p], widths[p], shape);
      double gap = own - other;
      s += weight * (radial ? gap * gap : own * other);
      gradient[p] +=
          weight * (radial ? 2 * gap : other) * embedding.slope(c % each, x[p], widths[p], shape);
    }
    double value = formula.value(s, shape);
    return new Jet(value, Vectors.scaled(gradient, formula.slope(s, shape, value)));
  }

  /** Returns the formula's curvature along each parameter's unit scale, if it has one. */
  Optional<double[]> curvatures(double[] hyper) {
    OptionalDouble curvature = formula.curvature(shape(hyper));
    if (curvature.isEmpty()) {
      return Optional.empty();
    }
    double[] stretches = stretches(hyper);
    double[] curvatures = new double[widths.length];
    for (int a = 0; a < active.length; a++) {
      double stretch = stretches[a] / widths[active[a]];
      curvatures[active[a]] += stretch * stretch * curvature.getAsDouble();
    }
    return Optional.of(curvatures);
  }

  /** Returns 1/ℓ for each parameter, times the constant that the formula would put on it. */
  private double[] stretches(double[] hyper) {
    return Arrays.stream(hyper, start, start + active.length)
        .map(length -> Math.sqrt(formula.scale()) / length)
        .toArray();
  }

  private double shape(double[] hyper) {
    return shaped ? hyper[end() - 1] : Double.NaN;
  }
}
