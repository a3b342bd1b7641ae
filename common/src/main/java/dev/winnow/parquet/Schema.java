package dev.winnow.parquet;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/**
 * A table's columns.
 *
 * @param fields in order
 */
public record Schema(List<Field> fields) implements Serializable {
  public static final Schema EMPTY = new Schema(List.of());

  /** What a column holds, and the Java type of its cells. */
  public enum Kind {
    /** A String. */
    TEXT,
    /** A Long or an Integer. */
    WHOLE,
    /** A Double; NaN is stored as null. */
    NUMBER,
    /** A byte[]. */
    BYTES,
    /** A String[]. */
    TEXTS,
    /** A double[]. */
    NUMBERS
  }

  /** One column. */
  public record Field(String name, Kind kind) implements Serializable {
    private Type type() {
      return switch (kind) {
        case TEXT -> text(name);
        case WHOLE -> Types.required(PrimitiveTypeName.INT64).named(name);
        case NUMBER -> Types.optional(PrimitiveTypeName.DOUBLE).named(name);
        case BYTES -> Types.required(PrimitiveTypeName.BINARY).named(name);
        case TEXTS -> Types.requiredList().element(text("element")).named(name);
        case NUMBERS -> Types.requiredList().requiredElement(PrimitiveTypeName.DOUBLE).named(name);
      };
    }

    private static Type text(String name) {
      return Types.required(PrimitiveTypeName.BINARY)
          .as(LogicalTypeAnnotation.stringType())
          .named(name);
    }
  }

  /** Returns the names of the columns. */
  public List<String> names() {
    return fields.stream().map(Field::name).toList();
  }

  /** Returns this schema with more columns of one kind. */
  public Schema with(Kind kind, String... names) {
    List<Field> more = new ArrayList<>(fields);
    for (String name : names) {
      more.add(new Field(name, kind));
    }
    return new Schema(List.copyOf(more));
  }

  MessageType message() {
    return new MessageType("winnow", fields.stream().map(Field::type).toList());
  }
}
