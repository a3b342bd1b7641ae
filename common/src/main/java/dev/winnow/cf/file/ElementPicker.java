package dev.winnow.cf.file;

import dev.winnow.cf.units.Conversion;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Decodes only some elements of each slab that is read. It keeps its buffer from one slab to the
 * next, and is for one thread.
 */
public final class ElementPicker {
  private byte[] bytes = new byte[0];
  private long filled;

  /**
   * Which elements of a slab are wanted, and where they go: for each place in turn, those at each
   * offset from it, into an array from an index on.
   */
  public record Picks(int[] places, int[] offsets, double[] into, int from) {
    /** Returns the index after the last that is filled. */
    int to() {
      return from + places.length * offsets.length;
    }

    void takeFrom(double[] slab) {
      int at = from;
      for (int place : places) {
        for (int offset : offsets) {
          into[at++] = slab[place + offset];
        }
      }
    }
  }

  /**
   * Picks values from a slab: unpacked, converted, and NaN where they are missing.
   *
   * @return false, with the work unfinished, if one of them is infinite
   */
  public boolean values(
      DataFile file, Variable variable, Slab slab, Picks picks, Conversion conversion)
      throws IOException {
    ValueDecoder decoder = new ValueDecoder(variable);
    file.pick(variable, slab, picks, this);
    return decoder.decode(picks.into(), picks.from(), picks.to(), conversion);
  }

  /** Picks stored numbers, as {@link ElementLayout#numbers} would give them. */
  public void stored(
      ElementLayout elements, Variable variable, ByteOrder order, Slab slab, Picks picks)
      throws IOException {
    ElementLayout.requireNumbers(variable, slab);
    int width = Binary.width(variable.type());
    int size = Math.toIntExact(slab.size() * width);
    if (bytes.length < size) {
      bytes = new byte[size];
    }
    filled = 0;
    elements.read(
        slab,
        (source, at, count) -> {
          source.get(bytes, at * width, count * width);
          filled += count;
        });
    if (filled < slab.size()) {
      // Elements that were never written have no bytes that could stand for them.
      picks.takeFrom(elements.numbers(variable, order, slab));
      return;
    }
    ByteBuffer source = ByteBuffer.wrap(bytes, 0, size).order(order);
    int[] places = picks.places();
    int[] offsets = picks.offsets();
    double[] into = picks.into();
    if (offsets.length == 1) {
      takeOneEach(source, variable.type(), places, offsets[0], into, picks.from());
      return;
    }
    for (int p = 0; p < places.length; p++) {
      takeOneEach(
          source, variable.type(), offsets, places[p], into, picks.from() + p * offsets.length);
    }
  }

  private static void takeOneEach(
      ByteBuffer source, Variable.Type type, int[] places, int shift, double[] into, int from) {
    for (int p = 0; p < places.length; p++) {
      into[from + p] = Binary.number(source, type, places[p] + shift);
    }
  }
}
