package dev.winnow.parquet;

import java.nio.ByteBuffer;
import java.util.BitSet;

/** A page's repetition or definition levels, each 0 or 1, in Parquet's run-length encoding. */
final class PageLevels {
  private final Bytes runs = new Bytes();
  private int level;
  private int length;

  void add(int next, int count) {
    if (next != level && count > 0) {
      endRun();
      level = next;
    }
    length += count;
  }

  /** Puts the levels in a page, and starts afresh. */
  void moveTo(Bytes page) {
    endRun();
    page.putCounted(runs.array(), runs.size());
    runs.clear();
  }

  private void endRun() {
    if (length > 0) {
      ByteBuffer out = runs.room(Integer.BYTES + 2);
      int header = length << 1;
      for (; header >>> 7 != 0; header >>>= 7) {
        out.put((byte) (header | 0x80));
      }
      out.put((byte) header).put((byte) level);
      length = 0;
    }
  }

  /** Reads so many levels from a little-endian page, and returns which of them are 1. */
  static BitSet read(ByteBuffer page, int count) {
    int size = page.getInt();
    ByteBuffer in = page.slice(page.position(), size);
    page.position(page.position() + size);
    BitSet ones = new BitSet(count);
    for (int at = 0; at < count; ) {
      int header = varint(in);
      if ((header & 1) == 0) {
        ones.set(at, at + (header >>> 1), in.get() != 0);
        at += header >>> 1;
        continue;
      }
      for (int group = 0; group < header >>> 1; group++) {
        int bits = in.get();
        for (int bit = 0; bit < Byte.SIZE; bit++) {
          ones.set(at++, (bits >> bit & 1) != 0);
        }
      }
    }
    return ones;
  }

  private static int varint(ByteBuffer in) {
    int value = 0;
    for (int shift = 0; ; shift += 7) {
      int next = in.get();
      value |= (next & 0x7f) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }
}
