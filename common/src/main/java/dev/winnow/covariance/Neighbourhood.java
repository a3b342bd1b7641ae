package dev.winnow.covariance;

import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.Order;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Triangles;
import dev.winnow.numeric.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Some outputs whose errors are factored together. A small set of correlated outputs is one
 * neighbourhood, which is exact. In a large set each output is conditioned on its nearest
 * predecessors alone (Vecchia 1988), so the work grows with the outputs and not with their cube.
 *
 * @param outputs the places of those on which it conditions, and then of its own
 * @param given how many are only conditioned on
 * @param covariances the lower triangle among them of each of the errors
 */
record Neighbourhood(
    int[] outputs, int given, List<CorrelatedError> errors, List<double[][]> covariances)
    implements Serializable {
  /** The most outputs that are factored exactly, unless their matrix is given. */
  static final int EXACT = 64;

  private static final int NEIGHBOURS = 20;

  /** The errors that reach some outputs, with each output's place in each, or −1. */
  private record Reach(List<CorrelatedError> errors, List<int[]> places) {
    double covariance(int error, int one, int other) {
      int i = places.get(error)[one];
      int j = places.get(error)[other];
      CorrelatedError own = errors.get(error);
      return i < 0 || j < 0 ? 0 : own.sd()[i] * own.sd()[j] * own.correlation().at(i, j);
    }

    double closeness(int one, int other) {
      double sum = 0;
      for (int e = 0; e < errors.size(); e++) {
        int i = places.get(e)[one];
        int j = places.get(e)[other];
        sum += i < 0 || j < 0 ? 0 : errors.get(e).correlation().at(i, j);
      }
      return sum;
    }

    Reach within(int[] outputs) {
      int[] used =
          IntStream.range(0, errors.size())
              .filter(e -> Arrays.stream(outputs).anyMatch(o -> places.get(e)[o] >= 0))
              .toArray();
      return new Reach(
          Arrays.stream(used).mapToObj(errors::get).toList(),
          Arrays.stream(used).mapToObj(places::get).toList());
    }

    Neighbourhood of(int[] outputs, int given) {
      List<double[][]> covariances = new ArrayList<>();
      for (int e = 0; e < errors.size(); e++) {
        double[][] lower = Triangles.zeros(outputs.length);
        for (int i = 0; i < outputs.length; i++) {
          for (int j = 0; j <= i; j++) {
            lower[i][j] = covariance(e, outputs[i], outputs[j]);
          }
        }
        covariances.add(lower);
      }
      return new Neighbourhood(outputs, given, errors, covariances);
    }
  }

  /** Divides the outputs that some errors link. Each conditions only on those before it. */
  static List<Neighbourhood> of(List<CorrelatedError> errors, int size) {
    Reach all = new Reach(errors, new ArrayList<>());
    for (CorrelatedError error : errors) {
      int[] places = new int[size];
      Arrays.fill(places, -1);
      IntStream.range(0, error.outputs().length).forEach(i -> places[error.outputs()[i]] = i);
      all.places().add(places);
    }
    List<Neighbourhood> found = new ArrayList<>();
    for (int[] linked : linked(errors, size)) {
      Reach reach = all.within(linked);
      if (linked.length <= EXACT
          || reach.errors().stream()
              .anyMatch(one -> one.correlation() instanceof Correlation.Given)) {
        found.add(reach.of(linked, 0));
      } else {
        // In a random order, the first outputs span the whole set and carry its long reach.
        int[] order = shuffled(linked);
        found.addAll(
            IntStream.range(0, order.length)
                .parallel()
                .mapToObj(i -> nearest(reach, order, i))
                .toList());
      }
    }
    return found;
  }

  private static int[] shuffled(int[] outputs) {
    return Arrays.stream(Order.rising(new SeededRandom(0, "order").uniforms(outputs.length)))
        .map(i -> outputs[i])
        .toArray();
  }

  private static Neighbourhood nearest(Reach reach, int[] order, int own) {
    double[] distances = new double[own];
    Arrays.setAll(distances, i -> -reach.closeness(order[i], order[own]));
    int count = Math.min(own, NEIGHBOURS);
    double limit = count == 0 ? 0 : Order.select(distances.clone(), 0, own, count - 1);
    IntStream nearest =
        IntStream.concat(
                IntStream.range(0, own).filter(i -> distances[i] < limit),
                IntStream.range(0, own).filter(i -> distances[i] == limit))
            .limit(count);
    return reach.of(
        IntStream.concat(nearest, IntStream.of(own)).map(i -> order[i]).toArray(), count);
  }

  /** Returns the sets of outputs that the errors' series join. */
  private static List<int[]> linked(List<CorrelatedError> errors, int size) {
    int[] parent = IntStream.range(0, size).toArray();
    BitSet reached = new BitSet();
    for (CorrelatedError error : errors) {
      Map<Integer, Integer> firsts = new HashMap<>();
      for (int i = 0; i < error.outputs().length; i++) {
        int output = error.outputs()[i];
        int first = firsts.computeIfAbsent(error.correlation().series(i), series -> output);
        parent[root(parent, output)] = root(parent, first);
        reached.set(output);
      }
    }
    return reached.stream()
        .boxed()
        .collect(Collectors.groupingBy(o -> root(parent, o), TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(set -> set.stream().mapToInt(o -> o).toArray())
        .toList();
  }

  private static int root(int[] parent, int output) {
    int root = output;
    while (parent[root] != root) {
      parent[root] = parent[parent[root]];
      root = parent[root];
    }
    return root;
  }

  /**
   * Returns, for each of its own outputs, the weights of the outputs up to that one which give its
   * standardised innovation. They are NaN if the covariance is singular.
   */
  double[][] whitening(double[] independent, double[] scales) {
    double[][] lower = Triangles.zeros(outputs.length);
    for (int e = 0; e < errors.size(); e++) {
      double factor = errors.get(e).factor(scales);
      lower = Triangles.plus(lower, factor * factor, covariances.get(e));
    }
    Triangles.addDiagonal(lower, Arrays.stream(outputs).mapToDouble(o -> independent[o]).toArray());
    Optional<Cholesky> factor = Cholesky.of(lower);
    double[][] rows = new double[outputs.length - given][];
    Arrays.setAll(
        rows,
        i ->
            factor
                .map(own -> own.inverseFactorRow(given + i))
                .orElseGet(() -> Vectors.filled(given + i + 1, Double.NaN)));
    return rows;
  }
}
