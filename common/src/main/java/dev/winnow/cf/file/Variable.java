package dev.winnow.cf.file;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * What a file's header says of one variable.
 *
 * @param dimensions the names of its dimensions, slowest first
 * @param shape their lengths
 */
public record Variable(
    String name,
    Type type,
    List<String> dimensions,
    int[] shape,
    Map<String, Attribute> attributes) {
  private static final Pattern SPACES = Pattern.compile("\\s+");

  /** How numbers are stored. An integer is unsigned if {@code _Unsigned} is {@code true}. */
  public enum Type {
    BYTE,
    SHORT,
    INT,
    LONG,
    FLOAT,
    DOUBLE,
    /** One character for each element. */
    CHAR,
    /** One string for each element. */
    STRING,
    OTHER;

    public boolean isInteger() {
      return this == BYTE || this == SHORT || this == INT || this == LONG;
    }

    public boolean isNumber() {
      return isInteger() || this == FLOAT || this == DOUBLE;
    }
  }

  /** An attribute: text, or numbers. */
  public record Attribute(Type type, String text, double[] numbers) {
    public static Attribute of(String text) {
      return new Attribute(Type.STRING, text, new double[0]);
    }
  }

  /** Returns the stand-in that holds a file's global attributes. */
  public static Variable globals(Map<String, Attribute> attributes) {
    return new Variable("", Type.OTHER, List.of(), new int[0], attributes);
  }

  /** Returns a text attribute, or an empty string. */
  public String text(String attribute) {
    Attribute found = attributes.get(attribute);
    return found == null ? "" : found.text().strip();
  }

  /** Returns the words of a text attribute, such as the names in {@code coordinates}. */
  public List<String> words(String attribute) {
    return SPACES.splitAsStream(text(attribute)).filter(word -> !word.isEmpty()).toList();
  }

  public int rank() {
    return shape.length;
  }

  /** Returns how many elements it has. */
  public long size() {
    return Slab.whole(shape).size();
  }
}
