package dev.winnow.cf.file;

import dev.winnow.base.Text;
import java.io.IOException;

/**
 * The largest counts and sizes that a file's header may declare. Each is far above real files, and
 * is checked before use.
 */
public final class Limits {
  public static final int HEADER_BYTES = 64 << 20;
  static final int DIMENSIONS = 100_000;
  public static final int VARIABLES = 100_000;

  /** Of one variable. */
  public static final int ATTRIBUTES = 10_000;

  public static final int RANK = 32;
  public static final int NAME_BYTES = 1024;
  public static final int GROUP_DEPTH = 32;

  /** The bytes of one chunk. */
  public static final int BLOCK = 1 << 30;

  /** The bytes of one text variable. */
  public static final int TEXT_BYTES = 1 << 28;

  private Limits() {}

  /** Returns a count that a file declares, if it is within its limit. */
  public static int check(long count, int limit, String what) throws IOException {
    if (count < 0 || count > limit) {
      throw new IOException(
          Text.format(
              "it declares %s %s, and the limit is %d", Long.toUnsignedString(count), what, limit));
    }
    return (int) count;
  }
}
