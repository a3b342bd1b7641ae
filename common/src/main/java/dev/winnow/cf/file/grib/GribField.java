package dev.winnow.cf.file.grib;

import dev.winnow.cf.file.CellMethod;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.List;

/**
 * One horizontal field of a GRIB file, in the same terms for either edition.
 *
 * @param start the start of the interval that it stands for, or its instant
 * @param end the end of that interval, or the same instant
 * @param member its number in an ensemble, or 0
 * @param hybrid a hybrid level's coefficients: every face's pressure in Pa, then every face's share
 *     of the surface pressure
 */
record GribField(
    Quantity quantity,
    CellMethod method,
    LocalDateTime start,
    LocalDateTime end,
    Level level,
    int member,
    List<Double> hybrid,
    GribGrid grid,
    Values values) {
  /** What is measured. Its names are the usual one first, then others by which it is known. */
  record Quantity(List<String> names, String description, String units) {}

  /** What a level's value measures, and its attributes in CF. */
  enum Vertical {
    PRESSURE("air_pressure", "Pa", "down"),
    HEIGHT("height", "m", "up"),
    ALTITUDE("altitude", "m", "up"),
    DEPTH("depth", "m", "down"),
    HYBRID("atmosphere_hybrid_sigma_pressure_coordinate", "1", "down"),
    OTHER("", "", "");

    final String standardName;
    final String units;
    final String positive;

    Vertical(String standardName, String units, String positive) {
      this.standardName = standardName;
      this.units = units;
      this.positive = positive;
    }
  }

  /**
   * A surface, or the layer between two.
   *
   * @param type the name of its kind, such as {@code isobaric}
   * @param to the same as {@code from} for a surface
   */
  record Level(String type, Vertical vertical, double from, double to) {
    double middle() {
      return (from + to) / 2;
    }
  }

  /** Unpacks a field's values, in the order of their storage and with NaN for the missing. */
  interface Values {
    float[] read() throws IOException;

    /** Returns values that cannot be read, because they use something that is not supported. */
    static Values refused(String what, String remedy) {
      return () -> {
        throw GribOctets.unsupported(what, remedy);
      };
    }
  }
}
