package dev.winnow.cf.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.cf.file.Variable.Attribute;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Turns a file's bytes into numbers and text. */
public final class Binary {
  /** Marks a variable of one of the unsigned types, as classic files have to. */
  public static final Map<String, Attribute> UNSIGNED = Map.of("_Unsigned", Attribute.of("true"));

  private Binary() {}

  /** Reads numbers from the buffer's position, with integers as signed. */
  static void numbers(ByteBuffer source, Variable.Type type, double[] into, int at, int count) {
    for (int i = at; i < at + count; i++) {
      into[i] =
          switch (type) {
            case BYTE -> source.get();
            case SHORT -> source.getShort();
            case INT -> source.getInt();
            case LONG -> (double) source.getLong();
            case FLOAT -> source.getFloat();
            case DOUBLE -> source.getDouble();
            default -> throw new IllegalArgumentException(type + " is not a number");
          };
    }
  }

  /** Reads the number at an index among a buffer's numbers, with integers as signed. */
  static double number(ByteBuffer source, Variable.Type type, int index) {
    // Unlike a switch, these tests are lifted out of the caller's loop.
    if (type == Variable.Type.FLOAT) {
      return source.getFloat(index * Float.BYTES);
    }
    if (type == Variable.Type.DOUBLE) {
      return source.getDouble(index * Double.BYTES);
    }
    return switch (type) {
      case BYTE -> source.get(index);
      case SHORT -> source.getShort(index * Short.BYTES);
      case INT -> source.getInt(index * Integer.BYTES);
      default -> (double) source.getLong(index * Long.BYTES);
    };
  }

  /** Returns the bytes in a number. */
  static int width(Variable.Type type) {
    return switch (type) {
      case BYTE -> Byte.BYTES;
      case SHORT -> Short.BYTES;
      case INT, FLOAT -> Integer.BYTES;
      case LONG, DOUBLE -> Long.BYTES;
      default -> throw new IllegalArgumentException(type + " is not a number");
    };
  }

  /** Reads a numeric attribute. An unsigned one is given its true value. */
  public static Attribute attribute(
      ByteBuffer source, Variable.Type type, int width, boolean unsigned) {
    double[] numbers = new double[source.remaining() / width];
    numbers(source, type, numbers, 0, numbers.length);
    double wrap = unsigned ? Math.scalb(1.0, Byte.SIZE * width) : 0;
    return new Attribute(type, "", Arrays.stream(numbers).map(n -> n < 0 ? n + wrap : n).toArray());
  }

  /** Returns the text before the first zero byte: UTF-8, or Latin-1 as older files have it. */
  public static String text(byte[] bytes, int from, int width) {
    int length = 0;
    while (length < width && bytes[from + length] != 0) {
      length++;
    }
    String text = new String(bytes, from, length, UTF_8);
    return text.indexOf('\ufffd') < 0 ? text : new String(bytes, from, length, ISO_8859_1);
  }

  /** Returns the text in what remains of a buffer. */
  public static String text(ByteBuffer source) {
    byte[] bytes = new byte[source.remaining()];
    source.get(bytes);
    return text(bytes, 0, bytes.length);
  }

  /** Splits bytes into strings of one width. */
  public static List<String> strings(byte[] bytes, int width) {
    return IntStream.range(0, width == 0 ? 0 : bytes.length / width)
        .mapToObj(i -> text(bytes, i * width, width).strip())
        .toList();
  }

  /** Returns the length of each string of a character variable: that of its last dimension. */
  public static int stringLength(Variable characters) {
    return characters.rank() == 0 ? 1 : characters.shape()[characters.rank() - 1];
  }
}
