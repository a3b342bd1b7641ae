package dev.winnow.cf.file;

import java.util.function.IntFunction;

/**
 * Two reusable byte arrays, so that each decompression filter can write to one while it reads the
 * other.
 */
public final class SpareBuffers implements IntFunction<byte[]> {
  private final byte[][] arrays = new byte[2][0];
  private int turn;

  /** Returns an array of this length, with anything in it, until the call after the next. */
  @Override
  public byte[] apply(int length) {
    turn = 1 - turn;
    if (arrays[turn].length != length) {
      arrays[turn] = new byte[length];
    }
    return arrays[turn];
  }
}
