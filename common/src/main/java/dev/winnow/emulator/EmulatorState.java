package dev.winnow.emulator;

import java.io.Serializable;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * An emulator as plain numbers. This is a stored format: a kind's names and their meanings never
 * change, and docs/reference/workspace.md lists them.
 *
 * @param kind which family reads the numbers
 * @param numbers arrays by name, kept in the order of their names
 * @param shared what it has in common with other emulators: one object for them all, stored once
 */
public record EmulatorState(
    String kind, Map<String, double[]> numbers, @Nullable EmulatorState shared)
    implements Serializable {
  /** An emulator that shares nothing. */
  public EmulatorState(String kind, Map<String, double[]> numbers) {
    this(kind, numbers, null);
  }

  public EmulatorState {
    numbers = Collections.unmodifiableMap(new TreeMap<>(numbers));
  }

  /**
   * Returns roughly the bytes that this and the emulator restored from it take, without any shared
   * part. A Gaussian process of so many members works with a triangle that it does not store.
   */
  public long footprint(int members) {
    long stored = numbers.values().stream().mapToLong(array -> array.length + 16).sum();
    long rows = Math.min(members, 1000);
    long processes = shared == null ? kind.split("gp-", -1).length - 1 : 0;
    return Double.BYTES * (3 * stored + processes * rows * (rows / 2 + 20));
  }

  /** Returns a copy of an array that must be there. */
  public double[] array(String name) {
    double[] values = numbers.get(name);
    if (values == null) {
      throw new IllegalArgumentException("the stored " + kind + " emulator lacks " + name);
    }
    return values.clone();
  }

  /** Returns a copy of an array that must be there and have this length. */
  public double[] array(String name, int length) {
    double[] values = array(name);
    if (values.length != length) {
      throw new IllegalArgumentException(
          "the stored %s emulator has %d numbers in %s, not %d"
              .formatted(kind, values.length, name, length));
    }
    return values;
  }

  /** Returns a single number that must be there. */
  public double number(String name) {
    return array(name, 1)[0];
  }
}
