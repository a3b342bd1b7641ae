package dev.winnow.cf.file;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.function.IntFunction;

/**
 * The shuffle of HDF5 and Zarr, which stores the first bytes of all the elements, then the second,
 * and so on.
 */
public final class Shuffle {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EVEN_BYTES = 0x00ff00ff00ff00ffL;
  private static final long EVEN_PAIRS = 0x0000ffff0000ffffL;
  private static final long LOW_HALF = 0xffffffffL;

  private Shuffle() {}

  /** Returns the elements' bytes in order. Those after the last whole element were not moved. */
  public static byte[] undo(byte[] data, int width, IntFunction<byte[]> arrays) {
    byte[] plain = arrays.apply(data.length);
    int count = data.length / width;
    int done = width == Float.BYTES ? undoEights(data, count, plain) : 0;
    for (int part = 0; part < width && done < count; part++) {
      for (int i = done; i < count; i++) {
        plain[i * width + part] = data[part * count + i];
      }
    }
    System.arraycopy(data, count * width, plain, count * width, data.length - count * width);
    return plain;
  }

  /** Transposes elements of four bytes, eight at a time, and returns how many it did. */
  private static int undoEights(byte[] data, int count, byte[] plain) {
    int whole = count - count % Long.BYTES;
    for (int i = 0; i < whole; i += Long.BYTES) {
      long a = (long) LONGS.get(data, i);
      long b = (long) LONGS.get(data, count + i);
      long c = (long) LONGS.get(data, 2 * count + i);
      long d = (long) LONGS.get(data, 3 * count + i);
      long evenLows = (a & EVEN_BYTES) | (b & EVEN_BYTES) << 8;
      long oddLows = (a >>> 8 & EVEN_BYTES) | (b & ~EVEN_BYTES);
      long evenHighs = (c & EVEN_BYTES) | (d & EVEN_BYTES) << 8;
      long oddHighs = (c >>> 8 & EVEN_BYTES) | (d & ~EVEN_BYTES);
      long zeroAndFour = (evenLows & EVEN_PAIRS) | (evenHighs & EVEN_PAIRS) << 16;
      long oneAndFive = (oddLows & EVEN_PAIRS) | (oddHighs & EVEN_PAIRS) << 16;
      long twoAndSix = (evenLows >>> 16 & EVEN_PAIRS) | (evenHighs & ~EVEN_PAIRS);
      long threeAndSeven = (oddLows >>> 16 & EVEN_PAIRS) | (oddHighs & ~EVEN_PAIRS);
      LONGS.set(plain, 4 * i, (zeroAndFour & LOW_HALF) | oneAndFive << 32);
      LONGS.set(plain, 4 * i + 8, (twoAndSix & LOW_HALF) | threeAndSeven << 32);
      LONGS.set(plain, 4 * i + 16, zeroAndFour >>> 32 | (oneAndFive & ~LOW_HALF));
      LONGS.set(plain, 4 * i + 24, twoAndSix >>> 32 | (threeAndSeven & ~LOW_HALF));
    }
    return whole;
  }
}
