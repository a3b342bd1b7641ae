package dev.winnow.cf.file;

import java.io.IOException;

/**
 * The layout of a variable that is stored uncompressed, with a fixed stride along each dimension.
 *
 * @param start the byte at which the first lies
 * @param strides the bytes between neighbours along each dimension
 * @param width the bytes in one
 */
public record Strided(FileBytes bytes, long start, int[] shape, long[] strides, int width)
    implements ElementLayout {
  private static final int BYTES_AT_ONCE = 1 << 18;

  @Override
  public void read(Slab slab, Sink sink) throws IOException {
    int piece = Math.max(1, BYTES_AT_ONCE / width);
    SpareBuffers spares = new SpareBuffers();
    ContiguousRuns.forEach(
        slab,
        Slab.whole(shape),
        strides,
        width,
        (from, to, count) -> {
          for (int done = 0; done < count; done += piece) {
            int part = Math.min(piece, count - done);
            long position = start + from + (long) done * width;
            sink.take(bytes.read(position, (long) part * width, spares), to + done, part);
          }
        });
  }
}
