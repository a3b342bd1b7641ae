package dev.winnow.cf.file;

import dev.winnow.base.Text;
import dev.winnow.cf.file.Variable.Attribute;
import dev.winnow.cf.units.Conversion;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Turns stored numbers into values, by sections 2.5.1 and 8.1 of the CF conventions: what is
 * missing is decided on the stored number, and the rest is then unpacked.
 */
final class ValueDecoder {
  private static final double DEFAULT_REAL_FILL = 9.969209968386869e36;

  private final Variable variable;

  /** What a negative stored number is short of its unsigned value; zero for signed types. */
  private final double wrap;

  private final double[] missing;
  private final double scale;
  private final double offset;
  private final Limit min;
  private final Limit max;

  /** One end of the valid range, and whether it is in the units of the unpacked values. */
  private record Limit(double value, boolean unpacked) {}

  ValueDecoder(Variable variable) throws IOException {
    this.variable = variable;
    this.wrap = variable.text("_Unsigned").equalsIgnoreCase("true") ? span(variable.type()) : 0;
    this.scale = first("scale_factor", 1);
    this.offset = first("add_offset", 0);
    double[] fill = numbers("_FillValue");
    this.missing =
        DoubleStream.concat(
                Arrays.stream(fill.length > 0 ? fill : defaultFill()),
                Arrays.stream(numbers("missing_value")))
            .map(this::asStored)
            .toArray();
    boolean range = numbers("valid_range").length == 2;
    this.min = limit(range ? "valid_range" : "valid_min", 0);
    this.max = range ? limit("valid_range", 1) : limit("valid_max", 0);
  }

  /** Decodes and converts a range of stored numbers in place, unless one is infinite. */
  boolean decode(double[] numbers, int from, int to, Conversion conversion) {
    boolean usual =
        wrap == 0
            && Double.isNaN(min.value())
            && Double.isNaN(max.value())
            && (missing.length == 1 || missing.length == 2);
    double fill = usual ? missing[0] : Double.NaN;
    double other = usual ? missing[missing.length - 1] : Double.NaN;
    for (int i = from; i < to; i++) {
      double stored = numbers[i];
      double value = stored * scale + offset;
      if (!usual || stored == fill || stored == other || !Double.isFinite(value)) {
        value = decode(stored);
        if (Double.isInfinite(value)) {
          return false;
        }
      }
      numbers[i] = conversion.apply(value);
    }
    return true;
  }

  double decode(double signed) {
    double stored = signed < 0 ? signed + wrap : signed;
    for (double marker : missing) {
      if (stored == marker) {
        return Double.NaN;
      }
    }
    double value = stored * scale + offset;
    boolean invalid =
        (min.unpacked() ? value : stored) < min.value()
            || (max.unpacked() ? value : stored) > max.value();
    return invalid ? Double.NaN : value;
  }

  private Limit limit(String name, int index) throws IOException {
    Attribute attribute = variable.attributes().get(name);
    double[] numbers = numbers(name);
    if (attribute == null || numbers.length == 0) {
      return new Limit(Double.NaN, false);
    }
    // Reanalyses give the range of packed integers as real numbers, in the unpacked units.
    boolean unpacked =
        variable.type().isInteger() && !attribute.type().isInteger() && (scale != 1 || offset != 0);
    return new Limit(unpacked ? numbers[index] : asStored(numbers[index]), unpacked);
  }

  /** Returns an attribute's number as the variable would hold it: 1e20 is not the float 1e20. */
  private double asStored(double number) {
    if (variable.type() == Variable.Type.FLOAT) {
      return (float) number;
    }
    return number < 0 ? number + wrap : number;
  }

  /** Returns what the NetCDF library leaves in unwritten elements. Every byte counts as data. */
  private double[] defaultFill() {
    return switch (variable.type()) {
      case SHORT, INT, LONG -> new double[] {wrap > 0 ? -1 : 1 - span(variable.type()) / 2};
      case FLOAT, DOUBLE -> new double[] {DEFAULT_REAL_FILL};
      default -> new double[0];
    };
  }

  private static double span(Variable.Type type) {
    return switch (type) {
      case BYTE -> 0x1p8;
      case SHORT -> 0x1p16;
      case INT -> 0x1p32;
      case LONG -> 0x1p64;
      default -> 0;
    };
  }

  private double first(String name, double absent) throws IOException {
    double[] numbers = numbers(name);
    return numbers.length == 0 ? absent : numbers[0];
  }

  private double[] numbers(String name) throws IOException {
    String text = variable.text(name);
    if (text.isEmpty()) {
      Attribute attribute = variable.attributes().get(name);
      return attribute == null ? new double[0] : attribute.numbers();
    }
    try {
      return Arrays.stream(text.split("[,\\s]+")).mapToDouble(Double::parseDouble).toArray();
    } catch (NumberFormatException e) {
      throw new IOException(
          "the " + name + " of " + variable.name() + " is " + Text.quoted(text) + ", not a number",
          e);
    }
  }
}
