package dev.winnow.cf.file;

import dev.winnow.base.StorageOutage;
import dev.winnow.base.StoredFile;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.apache.hadoop.fs.BufferedFSInputStream;
import org.apache.hadoop.fs.FSDataInputStream;

/** The bytes of an open file on any file system, read by seeking. */
public record FileBytes(FSDataInputStream stream, StoredFile file) implements Closeable {
  public static IOException cutShort() {
    return new IOException("it is cut short");
  }

  /** Returns as many of these bytes as the file has, with zeros for the rest. */
  public byte[] peek(long position, int length) throws IOException {
    long there = Math.min(length, file.size() - position);
    return there <= 0 ? new byte[length] : Arrays.copyOf(read(position, there).array(), length);
  }

  /** Reads bytes that must be there. Nothing is allocated for bytes that are not. */
  public ByteBuffer read(long position, long length) throws IOException {
    return read(position, length, byte[]::new);
  }

  /** Does likewise, into an array of their length that the function gives. */
  public ByteBuffer read(long position, long length, IntFunction<byte[]> arrays)
      throws IOException {
    if (position < 0 || length < 0 || length > Math.min(Limits.BLOCK, file.size() - position)) {
      throw cutShort();
    }
    byte[] bytes = arrays.apply((int) length);
    try {
      if (stream.getWrappedStream() instanceof BufferedFSInputStream) {
        stream.seek(position);
        stream.readFully(bytes);
      } else {
        // After a seek, HDFS would start to send the whole rest of the block.
        stream.readFully(position, bytes);
      }
    } catch (EOFException e) {
      throw cutShort();
    } catch (IOException e) {
      throw StorageOutage.unlessLocal(file, e);
    }
    return ByteBuffer.wrap(bytes);
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }

  /** Returns some bytes as Latin-1 text, or as many of them as the file has. */
  public String signature(long position, int length) throws IOException {
    int held = (int) Math.max(0, Math.min(length, file().size() - position));
    return new String(peek(position, held), StandardCharsets.ISO_8859_1);
  }
}
