package dev.winnow.cf.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;

/** Where the elements of one variable lie in a file. */
public interface ElementLayout {
  /** Takes elements that are neighbours both in the file and in the slab being read. */
  interface Sink {
    /** The buffer is positioned at the first of them, which is element {@code at} of the slab. */
    void take(ByteBuffer source, int at, int count);
  }

  /** Gives the sink those elements of a slab that were written. */
  void read(Slab slab, Sink sink) throws IOException;

  /** Returns a slab's numbers, with NaN for any that were never written. */
  default double[] numbers(Variable variable, ByteOrder order, Slab slab) throws IOException {
    requireNumbers(variable, slab);
    double[] numbers = new double[Math.toIntExact(slab.size())];
    Arrays.fill(numbers, Double.NaN);
    read(
        slab,
        (source, at, count) ->
            Binary.numbers(source.order(order), variable.type(), numbers, at, count));
    return numbers;
  }

  static void requireNumbers(Variable variable, Slab slab) throws IOException {
    if (!variable.type().isNumber()) {
      throw new IOException(variable.name() + " does not hold numbers");
    }
    for (int d = 0; d < variable.rank(); d++) {
      Objects.checkFromIndexSize(slab.origin()[d], slab.shape()[d], variable.shape()[d]);
    }
  }

  /** Returns the bytes of a whole text variable, with zeros for any that were never written. */
  default byte[] bytes(Variable variable, int width) throws IOException {
    long size = Math.min(variable.size(), Integer.MAX_VALUE) * width;
    byte[] bytes = new byte[Limits.check(size, Limits.TEXT_BYTES, "bytes in " + variable.name())];
    read(
        Slab.whole(variable.shape()),
        (source, at, count) -> source.get(bytes, at * width, count * width));
    return bytes;
  }
}
