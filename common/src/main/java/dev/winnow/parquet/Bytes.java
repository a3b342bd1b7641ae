package dev.winnow.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Little-endian bytes that grow as they are written. */
final class Bytes {
  private ByteBuffer buffer = ByteBuffer.allocate(64).order(ByteOrder.LITTLE_ENDIAN);

  /** Returns the buffer to put so many more bytes in. */
  ByteBuffer room(int more) {
    if (buffer.remaining() < more) {
      int size = Math.addExact(size(), more);
      buffer =
          ByteBuffer.allocate(Math.addExact(size, size() / 2))
              .order(ByteOrder.LITTLE_ENDIAN)
              .put(buffer.flip());
    }
    return buffer;
  }

  void put(double[] numbers) {
    int length = Math.multiplyExact(numbers.length, Double.BYTES);
    room(length).asDoubleBuffer().put(numbers);
    buffer.position(size() + length);
  }

  void put(long[] wholes) {
    int length = Math.multiplyExact(wholes.length, Long.BYTES);
    room(length).asLongBuffer().put(wholes);
    buffer.position(size() + length);
  }

  void put(Bytes other) {
    room(other.size()).put(other.array(), 0, other.size());
  }

  /** Puts bytes after their length. */
  void putCounted(byte[] bytes, int length) {
    room(Integer.BYTES + length).putInt(length).put(bytes, 0, length);
  }

  /** Returns an array that starts with the bytes. */
  byte[] array() {
    return buffer.array();
  }

  int size() {
    return buffer.position();
  }

  void clear() {
    buffer.clear();
  }
}
