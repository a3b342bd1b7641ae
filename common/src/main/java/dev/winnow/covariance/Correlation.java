package dev.winnow.covariance;

import java.io.Serializable;
import java.util.List;

/** The correlation of one error between some outputs or records, which are numbered from 0. */
public sealed interface Correlation extends Serializable {
  /** Returns that between two. */
  double at(int one, int other);

  /** Returns a number that any two which are correlated share. */
  default int series(int one) {
    return 0;
  }

  /** The same between every two. */
  record Constant(double value) implements Correlation {
    @Override
    public double at(int one, int other) {
      return one == other ? 1 : value;
    }
  }

  /** A matrix, of which this is the lower triangle. */
  record Given(double[][] lower) implements Correlation {
    @Override
    public double at(int one, int other) {
      return lower[Math.max(one, other)][Math.min(one, other)];
    }
  }

  /**
   * Within a series, exp(−|Δt| / τ − distance / ℓ), with the distance along the Earth's surface.
   *
   * @param days τ, or 0 if time plays no part
   * @param metres ℓ, or 0 if distance plays none
   */
  record Decaying(double days, double metres, List<Position> positions) implements Correlation {
    private static final double EARTH_RADIUS = 6_371_000;

    /** A correlation below e to the minus this is nothing. */
    private static final double FAR = 25;

    @Override
    public int series(int one) {
      return positions.get(one).series();
    }

    @Override
    public double at(int one, int other) {
      Position a = positions.get(one);
      Position b = positions.get(other);
      double exponent = days == 0 ? 0 : a.daysFrom(b) / days;
      double chord = metres == 0 ? 0 : a.chordTo(b);
      if (a.series() != b.series() || exponent > FAR || chord * EARTH_RADIUS > FAR * metres) {
        return 0;
      }
      double arc = chord == 0 ? 0 : 2 * EARTH_RADIUS * StrictMath.asin(Math.min(1, chord / 2));
      return StrictMath.exp(-exponent - (arc == 0 ? 0 : arc / metres));
    }
  }

  /**
   * When and where an output or a record is. The last three give its direction from the Earth's
   * centre.
   *
   * @param cyclic whether the day is one of the year, so that December lies next to January
   */
  record Position(int series, double day, boolean cyclic, double x, double y, double z)
      implements Serializable {
    /** The days in a mean year. */
    public static final double YEAR = 365.25;

    public static Position of(int series, double day, boolean cyclic, double lat, double lon) {
      double across = StrictMath.cos(Math.toRadians(lat));
      return new Position(
          series,
          day,
          cyclic,
          across * StrictMath.cos(Math.toRadians(lon)),
          across * StrictMath.sin(Math.toRadians(lon)),
          StrictMath.sin(Math.toRadians(lat)));
    }

    double daysFrom(Position other) {
      double gap = Math.abs(day - other.day);
      return cyclic ? Math.min(gap, YEAR - gap) : gap;
    }

    double chordTo(Position other) {
      double dx = x - other.x;
      double dy = y - other.y;
      double dz = z - other.z;
      return Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
  }
}
