package dev.winnow.emulator.gp;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.kernel.LogNormal;
import dev.winnow.numeric.Triangles;
import java.util.List;
import java.util.stream.Stream;

/**
 * A covariance function of points in a {@link DesignScaling}. Its hyperparameters are positive
 * numbers in one array, where each part knows its own places.
 */
sealed interface Kernel permits NamedKernel, Kernel.Sum, Kernel.Product {
  /** Returns the place after its last hyperparameter. */
  int end();

  /** Returns the prior of each of its hyperparameters, in order. */
  List<LogNormal> priors();

  /** Returns its values among some points. */
  Matrix among(double[] hyper, double[][] points);

  /** Prepares to evaluate it between any point and these centres. */
  Rows against(double[] hyper, double[][] centres);

  /** Returns k(x, centre) as a function of x. */
  Jet jet(double[] hyper, double[] x, double[] centre);

  /** A kernel's lower triangle, and the way back from it to the hyperparameters. */
  record Matrix(double[][] values, Derivative derivative) {}

  /** The derivative of a {@link Matrix}. */
  interface Derivative {
    /** Writes ½ Σᵢⱼ Wᵢⱼ ∂Kᵢⱼ/∂ ln h for each hyperparameter h, given W's lower triangle. */
    void contract(double[][] weights, double[] gradient);
  }

  /** A kernel on {@link Block}s. */
  interface Rows {
    /**
     * Writes a row for each centre and then one of k(x, x), from row {@code first} of the target.
     * It may use the workspace's spare blocks from {@code depth} on.
     */
    void fill(ScratchBlocks workspace, int depth, double[] target, int first);
  }

  /** left + w × right, where w is the hyperparameter that follows those of both. */
  record Sum(Kernel left, Kernel right) implements Kernel {
    private static final LogNormal WEIGHT = new LogNormal(1, 2);

    @Override
    public int end() {
      return right.end() + 1;
    }

    @Override
    public Jet jet(double[] hyper, double[] x, double[] centre) {
      return left.jet(hyper, x, centre).plus(hyper[right.end()], right.jet(hyper, x, centre));
    }

    @Override
    public List<LogNormal> priors() {
      return Stream.of(left.priors(), right.priors(), List.of(WEIGHT))
          .flatMap(List::stream)
          .toList();
    }

    @Override
    public Matrix among(double[] hyper, double[][] points) {
      Matrix a = left.among(hyper, points);
      Matrix b = right.among(hyper, points);
      double weight = hyper[right.end()];
      return new Matrix(
          Triangles.plus(a.values(), weight, b.values()),
          (weights, gradient) -> {
            a.derivative().contract(weights, gradient);
            b.derivative().contract(Triangles.scaled(weights, weight), gradient);
            gradient[right.end()] = weight * Triangles.halfInner(weights, b.values());
          });
    }

    @Override
    public Rows against(double[] hyper, double[][] centres) {
      Rows a = left.against(hyper, centres);
      Rows b = right.against(hyper, centres);
      double weight = hyper[right.end()];
      int rows = centres.length + 1;
      return (workspace, depth, target, first) -> {
        a.fill(workspace, depth, target, first);
        double[] other = workspace.spare(depth, first + rows);
        b.fill(workspace, depth + 1, other, first);
        for (int at = first * LANES; at < (first + rows) * LANES; at++) {
          target[at] += weight * other[at];
        }
      };
    }
  }

  /** left × right. */
  record Product(Kernel left, Kernel right) implements Kernel {
    @Override
    public int end() {
      return right.end();
    }

    @Override
    public Jet jet(double[] hyper, double[] x, double[] centre) {
      return left.jet(hyper, x, centre).times(right.jet(hyper, x, centre));
    }

    @Override
    public List<LogNormal> priors() {
      return Stream.concat(left.priors().stream(), right.priors().stream()).toList();
    }

    @Override
    public Matrix among(double[] hyper, double[][] points) {
      Matrix a = left.among(hyper, points);
      Matrix b = right.among(hyper, points);
      return new Matrix(
          Triangles.times(a.values(), b.values()),
          (weights, gradient) -> {
            a.derivative().contract(Triangles.times(weights, b.values()), gradient);
            b.derivative().contract(Triangles.times(weights, a.values()), gradient);
          });
    }

    @Override
    public Rows against(double[] hyper, double[][] centres) {
      Rows a = left.against(hyper, centres);
      Rows b = right.against(hyper, centres);
      int rows = centres.length + 1;
      return (workspace, depth, target, first) -> {
        a.fill(workspace, depth, target, first);
        double[] other = workspace.spare(depth, first + rows);
        b.fill(workspace, depth + 1, other, first);
        for (int at = first * LANES; at < (first + rows) * LANES; at++) {
          target[at] *= other[at];
        }
      };
    }
  }
}
