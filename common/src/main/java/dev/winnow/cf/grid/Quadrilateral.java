package dev.winnow.cf.grid;

import dev.winnow.cf.grid.CurvilinearNeighbours.Node;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Four neighbouring centres joined by great circles. The point at (u, v) lies in the direction of
 * their bilinear blend, with u running from {@code own} to {@code beside} and v to {@code above}.
 */
record Quadrilateral(Node own, Node beside, Node above, Node opposite) {
  /** The chord by which storing coordinates as floats can move a centre. */
  private static final double ROUNDING = 3e-7;

  private static final int ROUNDS = 12;

  List<Node> corners() {
    return List.of(own, beside, above, opposite);
  }

  Vector at(double u, double v) {
    Vector near = own.at().times(1 - u).plus(beside.at().times(u));
    Vector far = above.at().times(1 - u).plus(opposite.at().times(u));
    return near.times(1 - v).plus(far.times(v));
  }

  /**
   * Returns the corners' weights at a point, with none for ghosts; or null if the point is outside,
   * or in a ghost's quarter.
   */
  double @Nullable [] weights(Vector point) {
    Vector alongU = beside.at().minus(own.at());
    Vector alongV = above.at().minus(own.at());
    Vector twist = opposite.at().minus(above.at()).minus(alongU);
    double u = 0.5;
    double v = 0.5;
    for (int round = 0; round < ROUNDS; round++) {
      // Newton's step, by Cramer's rule, towards a blend that is parallel to the point.
      Vector du = alongU.plus(twist.times(v));
      Vector dv = alongV.plus(twist.times(u));
      Vector miss = point.minus(at(u, v));
      double volume = point.dot(du.cross(dv));
      double stepU = point.dot(miss.cross(dv)) / volume;
      double stepV = point.dot(du.cross(miss)) / volume;
      u += stepU;
      v += stepV;
      if (Math.abs(stepU) + Math.abs(stepV) < 1e-7) {
        return at(u, v).dot(point) > 0 ? weights(snap(u, du), snap(v, dv)) : null;
      }
    }
    return null;
  }

  private double @Nullable [] weights(double u, double v) {
    if (u < 0 || u > 1 || v < 0 || v > 1) {
      return null;
    }
    double[] weights = {(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v};
    List<Node> corners = corners();
    double total = 0;
    double greatest = 0;
    for (int i = 0; i < weights.length; i++) {
      weights[i] = corners.get(i).cell() < 0 ? 0 : weights[i];
      total += weights[i];
      greatest = Math.max(greatest, weights[i]);
    }
    if (greatest < Math.max(u, 1 - u) * Math.max(v, 1 - v) - 1e-9) {
      return null;
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] /= total;
    }
    return weights;
  }

  /** Without this, a record on a masked cell's centre would take its neighbour's value. */
  private static double snap(double fraction, Vector side) {
    double whole = Math.rint(fraction);
    return Math.abs(fraction - whole) <= Math.min(1e-3, ROUNDING / side.length())
        ? whole
        : fraction;
  }
}
