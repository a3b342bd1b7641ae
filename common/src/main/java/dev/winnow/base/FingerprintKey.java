package dev.winnow.base;

import java.time.Duration;
import java.util.BitSet;
import java.util.Collection;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes the text by which a record enters a fingerprint, such as {@code Span[days=30.0,
 * inMonths=false]}. The names are spelled out, so that renaming the record or a component changes
 * no fingerprint.
 */
public final class FingerprintKey {
  private static final ClassValue<Integer> COMPONENTS =
      new ClassValue<>() {
        @Override
        protected Integer computeValue(Class<?> type) {
          return type.getRecordComponents().length;
        }
      };

  private final Record owner;
  private final StringJoiner text;
  private int components;

  /** Starts the key of a record, under the name that it had when it was first released. */
  public FingerprintKey(Record owner, String name) {
    this.owner = owner;
    this.text = new StringJoiner(", ", name + "[", "]");
  }

  /** Adds the next component. */
  public FingerprintKey with(String name, @Nullable Object value) {
    text.add(name + "=" + of(value));
    components++;
    return this;
  }

  /**
   * Adds a component that is newer than the record. At its default it adds nothing, so a study that
   * does not use it keeps its stored results.
   */
  public FingerprintKey withLater(String name, @Nullable Object value, @Nullable Object byDefault) {
    if (of(value).equals(of(byDefault))) {
      components++;
      return this;
    }
    return with(name, value);
  }

  /**
   * Returns the text.
   *
   * @throws IllegalStateException if a component was left out, as a change to it would then reuse
   *     results that no longer hold
   */
  public String text() {
    if (components != COMPONENTS.get(owner.getClass())) {
      throw new IllegalStateException(
          "the key of " + owner.getClass().getName() + " must name each of its components");
    }
    return text.toString();
  }

  /**
   * Returns the text of a plain value, a {@link Keyed} one, or a collection of those.
   *
   * @throws IllegalArgumentException for anything else, whose text a refactoring could change
   */
  public static String of(@Nullable Object value) {
    if (value instanceof Keyed keyed) {
      return keyed.fingerprintKey();
    }
    if (value instanceof Collection<?> items) {
      return items.stream().map(FingerprintKey::of).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(FingerprintKey::of)
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (value instanceof Map.Entry<?, ?> entry) {
      return of(entry.getKey()) + "=" + of(entry.getValue());
    }
    if (value instanceof Enum<?> constant) {
      return constant.name();
    }
    if (value == null || isPlain(value)) {
      return String.valueOf(value);
    }
    throw new IllegalArgumentException(
        value.getClass().getName() + " must implement Keyed to enter a fingerprint");
  }

  /** Returns whether Java itself specifies a value's text. */
  private static boolean isPlain(Object value) {
    return value instanceof String
        || value instanceof Number
        || value instanceof Boolean
        || value instanceof Duration
        || value instanceof BitSet;
  }
}
