package dev.winnow.design;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.expression.Expression;
import dev.winnow.space.ConstraintCheck;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;

/**
 * A space on the scale that a first design fills evenly: each coordinate is the share of its
 * parameter's prior that lies below the value. Without a prior, that is the unit scale.
 */
final class PriorQuantiles {
  /** Constraints must allow one draw in this many, once ten times as many have been made. */
  private static final long RAREST = 20_000;

  private static final long MAX_DRAWS = 1 << 30;

  private final Space space;
  private final String place;
  private final List<DoubleUnaryOperator> quantiles;
  private final ConstraintCheck check;

  /** Takes a space whose constraints are written at this place. */
  PriorQuantiles(Space space, String place) {
    this.space = space;
    this.place = place;
    quantiles = space.tuned().stream().map(PriorQuantiles::quantile).toList();
    check = new ConstraintCheck(space);
  }

  private static DoubleUnaryOperator quantile(Parameter parameter) {
    return parameter.quantiles().andThen(parameter::rounded);
  }

  double[] physical(double[] point) {
    return space.complete(d -> quantiles.get(d).applyAsDouble(point[d]));
  }

  boolean isConstrained(int coordinate) {
    return check.involves(coordinate);
  }

  boolean allows(double[] point) {
    return check.holds(d -> quantiles.get(d).applyAsDouble(point[d]), check.room());
  }

  /**
   * Returns the first points of a source that the constraints allow: as many as are needed, and up
   * to the number wanted while that takes no more than the spare draws.
   */
  double[][] firstAllowed(Supplier<double[]> source, int needed, int wanted, long spare) {
    List<double[]> points = new ArrayList<>();
    for (long draws = 0; points.size() < (draws < spare ? wanted : needed); draws++) {
      if (draws == MAX_DRAWS || (draws >= 10 * RAREST && points.size() < draws / RAREST)) {
        throw tooTight(points.size(), draws);
      }
      double[] point = source.get();
      if (allows(point)) {
        points.add(point);
      }
    }
    return points.toArray(double[][]::new);
  }

  private InputException tooTight(int allowed, long draws) {
    boolean priors = space.tuned().stream().anyMatch(one -> one.prior() != null);
    return new InputException(
        place,
        Text.format(
            "%,d of %,d parameter vectors%s satisfy %s.",
            allowed,
            draws,
            priors ? " drawn from the priors" : "",
            space.constraints().stream().map(Expression::toString).toList()),
        Text.format(
            "Loosen the constraints, or %s to the region that they allow.",
            priors ? "move the priors" : "narrow the parameters' ranges"));
  }
}
