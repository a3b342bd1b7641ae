package dev.winnow.parquet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/** Takes one value at a time from Parquet's own reader, which knows every encoding. */
final class ValueCursor implements Cursor {
  private final ColumnReader reader;
  private final PrimitiveTypeName type;
  private final boolean isList;
  private final boolean isText;
  private long left;
  private int lastLength = 1;

  ValueCursor(ParquetFile.Chunk chunk) {
    ColumnDescriptor column = chunk.column();
    this.reader = chunk.reader();
    this.type = column.getPrimitiveType().getPrimitiveTypeName();
    this.isList = column.getMaxRepetitionLevel() > 0;
    this.isText = column.getPrimitiveType().getLogicalTypeAnnotation() != null;
    this.left = chunk.values();
  }

  @Override
  public Object next() {
    if (isList) {
      return isText ? texts() : numbers();
    }
    Object cell =
        switch (type) {
          case DOUBLE -> isDefined() ? reader.getDouble() : Double.NaN;
          case INT64 -> reader.getLong();
          default ->
              isText ? reader.getBinary().toStringUsingUTF8() : reader.getBinary().getBytes();
        };
    step();
    return cell;
  }

  private String[] texts() {
    List<String> texts = new ArrayList<>();
    do {
      if (isDefined()) {
        texts.add(reader.getBinary().toStringUsingUTF8());
      }
    } while (step());
    return texts.toArray(String[]::new);
  }

  private double[] numbers() {
    double[] numbers = new double[lastLength];
    int size = 0;
    do {
      if (isDefined()) {
        numbers = size < numbers.length ? numbers : Arrays.copyOf(numbers, 2 * size);
        numbers[size++] = reader.getDouble();
      }
    } while (step());
    lastLength = Math.max(1, size);
    return size == numbers.length ? numbers : Arrays.copyOf(numbers, size);
  }

  private boolean isDefined() {
    return reader.getCurrentDefinitionLevel() > 0;
  }

  /** Moves to the next value, and returns whether it belongs to the same row. */
  private boolean step() {
    reader.consume();
    return --left > 0 && reader.getCurrentRepetitionLevel() > 0;
  }
}
