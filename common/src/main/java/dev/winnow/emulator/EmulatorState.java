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

  /** Returns the state of an emulator made of this one and another, which share nothing. */
  EmulatorState joined(String joint, EmulatorState second) {
    Map<String, double[]> both = new TreeMap<>();
    numbers.forEach((name, values) -> both.put("first." + name, values));
    second.numbers.forEach((name, values) -> both.put("second." + name, values));
    return new EmulatorState(kind + joint + second.kind, both);
  }

  /** Returns the first of two states that were so joined. */
  EmulatorState first(String joint) {
    return part(kind.substring(0, kind.indexOf(joint)), "first.");
  }

  EmulatorState second(String joint) {
    return part(kind.substring(kind.indexOf(joint) + 1), "second.");
  }

  private EmulatorState part(String ownKind, String prefix) {
    Map<String, double[]> own = new TreeMap<>();
    numbers.forEach(
        (name, values) -> {
          if (name.startsWith(prefix)) {
            own.put(name.substring(prefix.length()), values);
          }
        });
    return new EmulatorState(ownKind, own);
  }

  /** Returns this state with one more array. */
  EmulatorState with(String name, double... values) {
    Map<String, double[]> more = new TreeMap<>(numbers);
    more.put(name, values);
    return new EmulatorState(kind, more, shared);
  }
}
