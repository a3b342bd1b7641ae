package dev.winnow.cf.file.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.base.Text;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.file.Variable.Attribute;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The type of an array's elements.
 *
 * @param kind NumPy's letter for it; {@code O} for text of any length
 * @param width in bytes
 * @param unit for dates, the unit in which they count from 1970
 */
record ZarrElement(char kind, int width, ByteOrder order, String unit) {
  static final ZarrElement TEXT = new ZarrElement('O', 0, ByteOrder.LITTLE_ENDIAN, "");

  private static final ZarrElement UNKNOWN = new ZarrElement('?', 0, ByteOrder.LITTLE_ENDIAN, "");
  private static final Pattern NUMPY =
      Pattern.compile("([<>|])([biufSUM])(\\d{1,6})(?:\\[(\\w+)])?");
  private static final Pattern NUMBER = Pattern.compile("(int|uint|float)(\\d\\d?)");
  private static final Map<String, String> UNITS =
      Map.of(
          "D",
          "days",
          "h",
          "hours",
          "m",
          "minutes",
          "s",
          "seconds",
          "ms",
          "milliseconds",
          "us",
          "microseconds",
          "ns",
          "nanoseconds");

  static ZarrElement ofNumpy(String dtype) {
    Matcher parts = NUMPY.matcher(dtype);
    if (!parts.matches()) {
      return UNKNOWN;
    }
    char kind = parts.group(2).charAt(0);
    return new ZarrElement(
        kind,
        Integer.parseInt(parts.group(3)) * (kind == 'U' ? 4 : 1),
        parts.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
        UNITS.getOrDefault(String.valueOf(parts.group(4)), ""));
  }

  static ZarrElement ofVersion3(JsonNode type, ByteOrder order) {
    String name = type.isTextual() ? type.asText() : type.path("name").asText();
    Matcher number = NUMBER.matcher(name);
    if (number.matches()) {
      return new ZarrElement(name.charAt(0), Integer.parseInt(number.group(2)) / 8, order, "");
    }
    JsonNode options = type.path("configuration");
    int length = options.path("length_bytes").asInt();
    String unit = options.path("scale_factor").asInt(1) == 1 ? options.path("unit").asText() : "";
    return switch (name) {
      case "bool" -> new ZarrElement('b', 1, order, "");
      case "string" -> TEXT;
      case "fixed_length_utf32" -> new ZarrElement('U', length, order, "");
      case "null_terminated_bytes" -> new ZarrElement('S', length, order, "");
      case "numpy.datetime64" -> new ZarrElement('M', 8, order, UNITS.getOrDefault(unit, ""));
      default -> UNKNOWN;
    };
  }

  Variable.Type type() {
    return switch (kind) {
      case 'b', 'i', 'u' ->
          Map.of(
                  1,
                  Variable.Type.BYTE,
                  2,
                  Variable.Type.SHORT,
                  4,
                  Variable.Type.INT,
                  8,
                  Variable.Type.LONG)
              .getOrDefault(width, Variable.Type.OTHER);
      case 'f' ->
          Map.of(4, Variable.Type.FLOAT, 8, Variable.Type.DOUBLE)
              .getOrDefault(width, Variable.Type.OTHER);
      case 'M' -> width == 8 && !unit.isEmpty() ? Variable.Type.LONG : Variable.Type.OTHER;
      case 'S', 'U' -> width > 0 ? Variable.Type.STRING : Variable.Type.OTHER;
      case 'O' -> Variable.Type.STRING;
      default -> Variable.Type.OTHER;
    };
  }

  /** Returns whether a fill value can mark one as missing; false and 1970 are ordinary values. */
  boolean mayBeMasked() {
    return type().isNumber() && kind != 'b' && kind != 'M';
  }

  /** Adds the attributes by which NetCDF says what this type does. */
  void describeIn(Map<String, Attribute> attributes) {
    if (kind == 'u') {
      attributes.putIfAbsent("_Unsigned", Attribute.of("true"));
    } else if (kind == 'M') {
      attributes.put("units", Attribute.of(unit + " since 1970-01-01"));
      attributes.put("calendar", Attribute.of("proleptic_gregorian"));
      attributes.put(
          "_FillValue", new Attribute(Variable.Type.LONG, "", new double[] {Long.MIN_VALUE}));
    }
  }

  /** Returns a fill value as it would be stored. With none, Zarr leaves out chunks of zeros. */
  double number(JsonNode fill) throws IOException {
    String text = fill.asText();
    try {
      if (text.startsWith("0x")) {
        long bits = Long.parseUnsignedLong(text.substring(2), 16);
        return width == 4 ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
      }
      double value =
          text.equals("NaT")
              ? Long.MIN_VALUE
              : fill.isTextual() ? Double.parseDouble(text) : fill.asDouble();
      double span = Math.pow(2, 8.0 * width);
      return type() == Variable.Type.FLOAT
          ? (float) value
          : kind == 'u' && value >= span / 2 ? value - span : value;
    } catch (NumberFormatException e) {
      throw new IOException("the fill value " + Text.quoted(text) + " is not a number", e);
    }
  }

  /** Returns what copies runs of a decoded chunk's numbers into an array. */
  ZarrChunks.RunCopier numbers(byte[] chunk, double[] into) {
    ByteBuffer bytes = ByteBuffer.wrap(chunk).order(order);
    IntToDoubleFunction at =
        switch (type()) {
          case BYTE -> bytes::get;
          case SHORT -> i -> bytes.getShort(2 * i);
          case INT -> i -> bytes.getInt(4 * i);
          case LONG -> i -> (double) bytes.getLong(8 * i);
          case FLOAT -> i -> bytes.getFloat(4 * i);
          default -> i -> bytes.getDouble(8 * i);
        };
    return (from, step, to, count) -> {
      for (int i = 0; i < count; i++) {
        into[to + i] = at.applyAsDouble(from + i * step);
      }
    };
  }

  /** Does likewise for strings. */
  ZarrChunks.RunCopier texts(byte[] chunk, String[] into) {
    List<String> texts = kind == 'O' ? counted(chunk) : padded(chunk);
    return (from, step, to, count) -> {
      for (int i = 0; i < count; i++) {
        into[to + i] = texts.get(from + i * step);
      }
    };
  }

  /** Reads a count of strings, and then each with its length. */
  private static List<String> counted(byte[] chunk) {
    ByteBuffer bytes = ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN);
    List<String> texts = new ArrayList<>();
    for (int left = bytes.getInt(); left > 0; left--) {
      int length = bytes.getInt();
      texts.add(new String(chunk, bytes.position(), length, StandardCharsets.UTF_8));
      bytes.position(bytes.position() + length);
    }
    return texts;
  }

  private List<String> padded(byte[] chunk) {
    Charset charset =
        kind == 'S'
            ? StandardCharsets.UTF_8
            : Charset.forName(order.equals(ByteOrder.BIG_ENDIAN) ? "UTF-32BE" : "UTF-32LE");
    return IntStream.range(0, chunk.length / width)
        .mapToObj(i -> new String(chunk, i * width, width, charset).replaceFirst("\0+$", ""))
        .toList();
  }
}
