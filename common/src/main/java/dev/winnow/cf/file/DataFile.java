package dev.winnow.cf.file;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * An open file of named arrays. A reader supplies the stored numbers; their meaning is decided once
 * for all readers. An {@link IOException} says, as a clause for the user, how the file is damaged.
 */
public interface DataFile extends Closeable {
  /** Marks a time variable that was read from dates in a table, which no calendar can move. */
  String SPELLED_DATES = "_SpelledDates";

  /** Returns its name, as messages show it. */
  String name();

  /** Returns its variables by name. One in a group may also be asked for by its path. */
  Map<String, Variable> variables();

  /**
   * Returns the file's global attributes, as those of a scalar variable with an empty name. One
   * that cannot be decoded is left out, and a text table has none.
   */
  default Variable globals() {
    return Variable.globals(Map.of());
  }

  /** Returns a slab's numbers in storage order: integers as signed, NaN where none is stored. */
  double[] stored(Variable variable, Slab slab) throws IOException;

  /** Picks some of the numbers that {@link #stored} gives. */
  default void pick(Variable variable, Slab slab, ElementPicker.Picks picks, ElementPicker picker)
      throws IOException {
    picks.takeFrom(stored(variable, slab));
  }

  /** Returns the strings of a text variable. */
  List<String> strings(Variable variable) throws IOException;

  /** Returns a slab's values: unpacked, and NaN where they are missing. */
  default double[] values(Variable variable, Slab slab) throws IOException {
    ValueDecoder decoder = new ValueDecoder(variable);
    double[] values = slab.size() == 0 ? new double[0] : stored(variable, slab);
    for (int i = 0; i < values.length; i++) {
      values[i] = decoder.decode(values[i]);
    }
    return values;
  }

  /** Returns all the values of a variable that is as small as a coordinate. */
  default double[] values(Variable variable) throws IOException {
    if (variable.size() > 16L * Slab.LIMIT) {
      throw new IOException(variable.name() + " is too long to be a coordinate");
    }
    return values(variable, Slab.whole(variable.shape()));
  }
}
