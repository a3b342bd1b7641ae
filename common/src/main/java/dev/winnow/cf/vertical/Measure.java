package dev.winnow.cf.vertical;

import dev.winnow.cf.file.Variable;
import dev.winnow.cf.units.Conversion;
import java.util.List;
import java.util.Locale;

/** What a vertical coordinate measures. Height and depth are each other's negative. */
public enum Measure {
  PRESSURE,
  /** The pressure of the water above, which is zero at the sea's surface. */
  SEA_PRESSURE,
  HEIGHT,
  DEPTH;

  /** Returns its name in a study file. */
  public String key() {
    return isPressure() ? "pressure" : name().toLowerCase(Locale.ROOT);
  }

  /** Returns the units in which it is compared. */
  public String units() {
    return isPressure() ? "Pa" : "m";
  }

  /** Returns what a record may give to be placed by this measure, the most direct first. */
  public List<Measure> sources() {
    return switch (this) {
      case PRESSURE -> List.of(PRESSURE);
      // A record's pressure may be the air's, but one that is the sea's comes with its depth.
      case SEA_PRESSURE -> List.of(DEPTH, PRESSURE, HEIGHT);
      case HEIGHT -> List.of(HEIGHT, DEPTH);
      case DEPTH -> List.of(DEPTH, HEIGHT);
    };
  }

  /** Returns a position in this measure, given it in a like one and the latitude in degrees. */
  public double from(Measure source, double position, double latitude) {
    if (source == this || (isPressure() && source.isPressure())) {
      return position;
    }
    double depth =
        source == SEA_PRESSURE
            ? SeaPressure.depth(position, latitude)
            : source == HEIGHT ? -position : position;
    return this == SEA_PRESSURE ? SeaPressure.at(depth, latitude) : this == HEIGHT ? -depth : depth;
  }

  /** Returns whether a variable's units are of this measure's kind. */
  public boolean fits(Variable variable) {
    String units = variable.text("units");
    return !units.isEmpty() && Conversion.between(units, units()).isPresent();
  }

  private boolean isPressure() {
    return this == PRESSURE || this == SEA_PRESSURE;
  }

  /** Returns which pressure a variable is. */
  public static Measure ofPressure(Variable variable) {
    return SeaPressure.isShownBy(variable.text("units"), variable.text("standard_name"))
        ? SEA_PRESSURE
        : PRESSURE;
  }

  /**
   * Returns how far a position lies from one level to another: in the logarithm for air pressure.
   */
  double fraction(double position, double from, double to) {
    if (this != PRESSURE) {
      return (position - from) / (to - from);
    }
    return from > 0 && to > 0
        ? StrictMath.log(position / from) / StrictMath.log(to / from)
        : Double.NaN;
  }
}
