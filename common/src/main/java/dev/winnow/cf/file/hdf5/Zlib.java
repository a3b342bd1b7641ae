package dev.winnow.cf.file.hdf5;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.zip.Adler32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * Inflates a zlib stream (RFC 1950). Java takes its checksum several times faster than zlib does.
 */
final class Zlib {
  private static final int HEADER = 2;
  private static final int DEFLATE = 8;
  private static final int PRESET_DICTIONARY = 0x20;

  private Zlib() {}

  /** Returns the bytes, of which there are usually {@code size}, and at most {@code most}. */
  static byte[] inflate(byte[] stream, int size, int most, IntFunction<byte[]> arrays)
      throws IOException {
    int header = stream.length < HEADER ? 0 : ByteBuffer.wrap(stream).getChar();
    if ((header >> 8 & 0xf) != DEFLATE || header % 31 != 0 || (header & PRESET_DICTIONARY) != 0) {
      throw new IOException("incorrect header check");
    }
    Inflater inflater = new Inflater(true);
    try {
      inflater.setInput(stream, HEADER, stream.length - HEADER);
      byte[] data = arrays.apply(size);
      int length = inflater.inflate(data);
      if (!inflater.finished()) {
        data = Arrays.copyOf(data, most);
        length += inflater.inflate(data, length, most - length);
      }
      if (!inflater.finished() || inflater.getRemaining() < Integer.BYTES) {
        throw new IOException(length == most ? "it is too long" : "it ends too soon");
      }
      Adler32 checksum = new Adler32();
      checksum.update(data, 0, length);
      int stated = ByteBuffer.wrap(stream).getInt(stream.length - inflater.getRemaining());
      if (stated != (int) checksum.getValue()) {
        throw new IOException("incorrect data check");
      }
      return length == data.length ? data : Arrays.copyOf(data, length);
    } catch (DataFormatException e) {
      throw new IOException(e.getMessage(), e);
    } finally {
      inflater.end();
    }
  }
}
