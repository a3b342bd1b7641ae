package dev.winnow.cf.file;

import dev.winnow.cf.file.Variable.Attribute;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Parses the header of a classic NetCDF file, in its CDF-1, CDF-2 and CDF-5 variants. */
final class ClassicHeader {
  private static final int DIMENSION_TAG = 10;
  private static final int VARIABLE_TAG = 11;
  private static final int ATTRIBUTE_TAG = 12;
  private static final int CDF5 = 5;

  /** The count of records in a file that was written as a stream, and so could not know it. */
  static final long STREAMING = -1;

  /** In the order of their codes, from 1. The last five are only in CDF-5. */
  private static final List<Encoding> ENCODINGS =
      List.of(
          new Encoding(Variable.Type.BYTE, 1, false),
          new Encoding(Variable.Type.CHAR, 1, false),
          new Encoding(Variable.Type.SHORT, 2, false),
          new Encoding(Variable.Type.INT, 4, false),
          new Encoding(Variable.Type.FLOAT, 4, false),
          new Encoding(Variable.Type.DOUBLE, 8, false),
          new Encoding(Variable.Type.BYTE, 1, true),
          new Encoding(Variable.Type.SHORT, 2, true),
          new Encoding(Variable.Type.INT, 4, true),
          new Encoding(Variable.Type.LONG, 8, false),
          new Encoding(Variable.Type.LONG, 8, true));

  private static final int CLASSIC_ENCODINGS = 6;

  private final FileBytes bytes;
  private final int version;
  private final long records;
  private final List<Dimension> dimensions = new ArrayList<>();
  private final List<Entry> entries = new ArrayList<>();
  private final Map<String, Attribute> globals;
  private long position;

  private record Encoding(Variable.Type type, int width, boolean unsigned) {}

  private record Dimension(String name, int length) {}

  /** A variable, in whose shape the record dimension has length zero, and its first byte. */
  record Entry(Variable variable, int width, long start) {
    boolean hasRecords() {
      return variable.rank() > 0 && variable.shape()[0] == 0;
    }

    /** Returns the bytes that it has in one record, or in all if it has no records. */
    long bytes() {
      return Arrays.stream(variable.shape())
          .skip(hasRecords() ? 1 : 0)
          .asLongStream()
          .reduce(width, Math::multiplyExact);
    }
  }

  ClassicHeader(FileBytes bytes) throws IOException {
    this.bytes = bytes;
    version = take(4).get(3);
    records = count();
    for (int left = list(DIMENSION_TAG, Limits.DIMENSIONS, "dimensions"); left > 0; left--) {
      String name = name();
      dimensions.add(
          new Dimension(name, Limits.check(count(), Integer.MAX_VALUE, "steps along " + name)));
    }
    globals = attributes();
    for (int left = list(VARIABLE_TAG, Limits.VARIABLES, "variables"); left > 0; left--) {
      entries.add(entry());
    }
  }

  long records() {
    return records;
  }

  Map<String, Attribute> globals() {
    return globals;
  }

  List<Entry> entries() {
    return entries;
  }

  /** Returns its length in bytes. */
  long length() {
    return position;
  }

  static long padded(long length) {
    return Math.addExact(length, -length & 3);
  }

  private Entry entry() throws IOException {
    String name = name();
    int[] shape = new int[Limits.check(count(), Limits.RANK, "dimensions for " + name)];
    List<String> names = new ArrayList<>();
    for (int d = 0; d < shape.length; d++) {
      long id = count();
      if (id < 0 || id >= dimensions.size() || (d > 0 && dimensions.get((int) id).length() == 0)) {
        throw damaged(name + " has an impossible dimension");
      }
      names.add(dimensions.get((int) id).name());
      shape[d] = dimensions.get((int) id).length();
    }
    Map<String, Attribute> attributes = attributes();
    Encoding encoding = encoding();
    if (encoding.unsigned()) {
      attributes.putAll(Binary.UNSIGNED);
    }
    // The stated size follows from the shape, and overflows for a large variable.
    count();
    long start = version == 1 ? Integer.toUnsignedLong(take(4).getInt()) : take(8).getLong();
    Variable variable = new Variable(name, encoding.type(), List.copyOf(names), shape, attributes);
    return new Entry(variable, encoding.width(), start);
  }

  private Map<String, Attribute> attributes() throws IOException {
    Map<String, Attribute> attributes = new HashMap<>();
    for (int left = list(ATTRIBUTE_TAG, Limits.ATTRIBUTES, "attributes"); left > 0; left--) {
      String name = name();
      Encoding encoding = encoding();
      int count = Limits.check(count(), Limits.HEADER_BYTES / Double.BYTES, "values in " + name);
      ByteBuffer values = take(count * encoding.width());
      attributes.put(
          name,
          encoding.type() == Variable.Type.CHAR
              ? Attribute.of(Binary.text(values))
              : Binary.attribute(values, encoding.type(), encoding.width(), encoding.unsigned()));
    }
    return attributes;
  }

  private Encoding encoding() throws IOException {
    int code = take(4).getInt();
    if (code < 1 || code > (version == CDF5 ? ENCODINGS.size() : CLASSIC_ENCODINGS)) {
      throw damaged("there is no type " + code);
    }
    return ENCODINGS.get(code - 1);
  }

  /** Reads the start of a list, and returns its length. */
  private int list(int tag, int limit, String what) throws IOException {
    int found = take(4).getInt();
    long count = count();
    if (found != tag && (found != 0 || count != 0)) {
      throw damaged("a list of " + what + " is missing");
    }
    return Limits.check(count, limit, what);
  }

  private String name() throws IOException {
    int length = Limits.check(count(), Limits.NAME_BYTES, "bytes in a name");
    return Binary.text(take(length));
  }

  private long count() throws IOException {
    return version == CDF5 ? take(8).getLong() : take(4).getInt();
  }

  /** Reads the next item, and passes over its padding. */
  private ByteBuffer take(int length) throws IOException {
    Limits.check(position + length, Limits.HEADER_BYTES, "bytes of header");
    ByteBuffer item = bytes.read(position, length);
    position += padded(length);
    return item;
  }

  static IOException damaged(String detail) {
    return new IOException("its header is damaged (" + detail + ")");
  }
}
