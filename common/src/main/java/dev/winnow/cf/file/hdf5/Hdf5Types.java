package dev.winnow.cf.file.hdf5;

import dev.winnow.cf.file.Binary;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.file.Variable.Attribute;
import io.jhdf.GlobalHeap;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.datatype.VariableLength;
import io.jhdf.object.message.AttributeMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Maps HDF5's data types and attributes to NetCDF's. */
final class Hdf5Types {
  private Hdf5Types() {}

  static Variable.Type of(DataType type) {
    DataType plain = plain(type);
    int width = plain.getSize();
    if (plain instanceof FixedPoint integer && integer.getBitOffset() == 0) {
      return integer.getBitPrecision() == Byte.SIZE * width ? integer(width) : Variable.Type.OTHER;
    }
    if (plain instanceof FloatingPoint && (width == Float.BYTES || width == Double.BYTES)) {
      return width == Float.BYTES ? Variable.Type.FLOAT : Variable.Type.DOUBLE;
    }
    if (plain instanceof StringData) {
      return width == 1 ? Variable.Type.CHAR : Variable.Type.STRING;
    }
    return plain instanceof VariableLength list && list.isVariableLengthString()
        ? Variable.Type.STRING
        : Variable.Type.OTHER;
  }

  static boolean isUnsigned(DataType type) {
    return plain(type) instanceof FixedPoint integer && !integer.isSigned();
  }

  static ByteOrder order(DataType type) {
    return plain(type) instanceof OrderedDataType ordered
        ? ordered.getByteOrder()
        : ByteOrder.LITTLE_ENDIAN;
  }

  static Attribute attribute(AttributeMessage message, Hdf5Bytes bytes) {
    DataType stored = message.getDataType();
    Variable.Type type = of(stored);
    ByteBuffer data = message.getDataBuffer();
    if (data == null || type == Variable.Type.OTHER) {
      return new Attribute(type, "", new double[0]);
    }
    if (type.isNumber()) {
      return Binary.attribute(
          data.order(order(stored)), type, stored.getSize(), isUnsigned(stored));
    }
    byte[] raw = new byte[data.remaining()];
    data.get(raw);
    return Attribute.of(
        type == Variable.Type.CHAR
            ? Binary.text(raw, 0, raw.length)
            : String.join(" ", strings(raw, stored, bytes)));
  }

  /** Decodes strings of a fixed width, or references to strings of any. */
  static List<String> strings(byte[] raw, DataType type, Hdf5Bytes bytes) {
    return type instanceof StringData
        ? Binary.strings(raw, type.getSize())
        : lists(ByteBuffer.wrap(raw), bytes).stream()
            .map(list -> Binary.text(list, 0, list.length).strip())
            .toList();
  }

  /** Follows references to lists, each a length, a heap's address and an index in that heap. */
  static List<byte[]> lists(ByteBuffer references, Hdf5Bytes bytes) {
    Map<Long, GlobalHeap> heaps = new HashMap<>();
    List<byte[]> lists = new ArrayList<>();
    references.order(ByteOrder.LITTLE_ENDIAN);
    while (references.hasRemaining()) {
      int length = references.getInt();
      long address = bytes.address(references);
      int index = references.getInt();
      ByteBuffer data =
          length == 0 || index == 0
              ? ByteBuffer.allocate(0)
              : heaps
                  .computeIfAbsent(address, at -> new GlobalHeap(bytes, at))
                  .getObjectData(index);
      byte[] list = new byte[data.remaining()];
      data.get(list);
      lists.add(list);
    }
    return lists;
  }

  private static DataType plain(DataType type) {
    return type instanceof EnumDataType named ? named.getBaseType() : type;
  }

  private static Variable.Type integer(int width) {
    return switch (width) {
      case Byte.BYTES -> Variable.Type.BYTE;
      case Short.BYTES -> Variable.Type.SHORT;
      case Integer.BYTES -> Variable.Type.INT;
      case Long.BYTES -> Variable.Type.LONG;
      default -> Variable.Type.OTHER;
    };
  }
}
