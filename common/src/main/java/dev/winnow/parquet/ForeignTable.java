package dev.winnow.parquet;

import dev.winnow.base.FileFinder;
import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * A Parquet file from pandas, R or Spark. Its cells come as a Double, a Long, a String (empty for
 * null) or a {@link Time}. Lists, structures and raw bytes are left out.
 */
public final class ForeignTable {
  private static final double DAY = 86_400;
  private static final int JULIAN_DAY_OF_1970 = 2_440_588;

  private final Storage storage;
  private final StoredFile file;
  private final List<Type> fields = new ArrayList<>();
  private final List<Function<ColumnReader, Object>> decoders = new ArrayList<>();

  /** Seconds since 1970, and whether they are in UTC rather than in an unstated zone. */
  public record Time(double seconds, boolean isUtc) {}

  /** Reads the file's schema. */
  public ForeignTable(Storage storage, StoredFile file) {
    this.storage = storage;
    this.file = file;
    try (ParquetFile parquet = new ParquetFile(storage, file)) {
      for (Type field : parquet.schema().getFields()) {
        Function<ColumnReader, Object> decoder =
            field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED)
                ? decoder(field.asPrimitiveType())
                : null;
        if (decoder != null) {
          fields.add(field);
          decoders.add(decoder);
        }
      }
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
  }

  /** Returns the file if it is Parquet, whatever its name, or the parts of a folder of Parquet. */
  public static List<StoredFile> parts(Storage storage, Location location) {
    List<StoredFile> files = new FileFinder(storage).filesAt(location);
    try {
      return !files.isEmpty() && ParquetFile.startsAsOne(storage, files.get(0)) ? files : List.of();
    } catch (IOException e) {
      throw storage.cannotOpen(files.get(0).location());
    }
  }

  public List<String> names() {
    return fields.stream().map(Type::getName).toList();
  }

  /**
   * Gives each row's cells to the action until it returns false, and returns whether it never did.
   */
  public boolean forEachWhile(Predicate<List<Object>> action) {
    try (ParquetFile parquet = new ParquetFile(storage, file)) {
      for (var group = next(parquet); group != null; group = next(parquet)) {
        List<ColumnReader> readers = readers(group);
        for (long row = 0; row < group.rows(); row++) {
          if (!action.test(cells(readers))) {
            return false;
          }
        }
      }
      return true;
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  private ParquetFile.@Nullable RowGroup next(ParquetFile parquet) throws IOException {
    try {
      return parquet.next(fields);
    } catch (RuntimeException e) {
      throw damaged(e);
    }
  }

  private List<ColumnReader> readers(ParquetFile.RowGroup group) {
    try {
      return group.columns().stream().map(ParquetFile.Chunk::reader).toList();
    } catch (RuntimeException e) {
      throw damaged(e);
    }
  }

  private List<Object> cells(List<ColumnReader> readers) {
    List<Object> cells = new ArrayList<>(decoders.size());
    try {
      for (int c = 0; c < decoders.size(); c++) {
        ColumnReader column = readers.get(c);
        boolean defined =
            column.getCurrentDefinitionLevel() == column.getDescriptor().getMaxDefinitionLevel();
        cells.add(defined ? decoders.get(c).apply(column) : "");
        column.consume();
      }
    } catch (RuntimeException e) {
      throw damaged(e);
    }
    return cells;
  }

  private static @Nullable Function<ColumnReader, Object> decoder(PrimitiveType type) {
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    PrimitiveTypeName stored = type.getPrimitiveTypeName();
    if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      return column -> new BigDecimal(unscaled(column, stored), decimal.getScale()).doubleValue();
    }
    if (logical instanceof DateLogicalTypeAnnotation) {
      return column -> new Time(column.getInteger() * DAY, false);
    }
    if (logical instanceof TimestampLogicalTypeAnnotation time) {
      double ticks = ticksPerSecond(time.getUnit());
      return column -> new Time(column.getLong() / ticks, time.isAdjustedToUTC());
    }
    if (logical instanceof TimeLogicalTypeAnnotation clock) {
      double nanoseconds = 1e9 / ticksPerSecond(clock.getUnit());
      return column ->
          LocalTime.ofNanoOfDay((long) (unscaled(column, stored).longValue() * nanoseconds))
              .toString();
    }
    boolean unsigned = logical instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
    return switch (stored) {
      case DOUBLE -> ColumnReader::getDouble;
      case FLOAT -> column -> (double) column.getFloat();
      case INT32 ->
          column ->
              unsigned ? Integer.toUnsignedLong(column.getInteger()) : (long) column.getInteger();
      case INT64 ->
          column -> unsigned ? Long.toUnsignedString(column.getLong()) : (Object) column.getLong();
      case BOOLEAN -> column -> column.getBoolean() ? 1L : 0L;
      case BINARY -> column -> column.getBinary().toStringUsingUTF8().strip();
      case INT96 -> ForeignTable::sparkTime;
      case FIXED_LEN_BYTE_ARRAY -> null;
    };
  }

  private static double ticksPerSecond(LogicalTypeAnnotation.TimeUnit unit) {
    return switch (unit) {
      case MILLIS -> 1e3;
      case MICROS -> 1e6;
      case NANOS -> 1e9;
    };
  }

  private static BigInteger unscaled(ColumnReader column, PrimitiveTypeName stored) {
    return switch (stored) {
      case INT32 -> BigInteger.valueOf(column.getInteger());
      case INT64 -> BigInteger.valueOf(column.getLong());
      default -> new BigInteger(column.getBinary().getBytes());
    };
  }

  /** Spark's default timestamp: the nanoseconds of the day, then the Julian day. */
  private static Time sparkTime(ColumnReader column) {
    ByteBuffer bytes =
        ByteBuffer.wrap(column.getBinary().getBytes()).order(ByteOrder.LITTLE_ENDIAN);
    return new Time(bytes.getLong() / 1e9 + (bytes.getInt() - JULIAN_DAY_OF_1970) * DAY, true);
  }

  private InputException damaged(Exception e) {
    return new InputException(
        file.toString(),
        "this Parquet file cannot be read: "
            + String.valueOf(e.getMessage()).lines().findFirst().orElse("")
            + ".",
        "Copy it again, or write it with snappy, gzip or zstd compression.");
  }
}
