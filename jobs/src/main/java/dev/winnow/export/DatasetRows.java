package dev.winnow.export;

import dev.winnow.parquet.Schema;
import dev.winnow.stage.tables.LazyRows;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Turns the rows of an exported table into Spark's. */
final class DatasetRows {
  private DatasetRows() {}

  /** Returns rows as a Dataset with these columns, in which a missing number is null. */
  static Dataset<Row> dataset(SparkSession spark, Schema columns, JavaRDD<LazyRows> rows) {
    StructType type = new StructType();
    for (Schema.Field field : columns.fields()) {
      type = type.add(field.name(), type(field.kind()), field.kind() != Schema.Kind.TEXT);
    }
    return spark.createDataFrame(rows.flatMap(DatasetRows::iterator), type);
  }

  private static DataType type(Schema.Kind kind) {
    return switch (kind) {
      case TEXT -> DataTypes.StringType;
      case WHOLE -> DataTypes.LongType;
      case NUMBER -> DataTypes.DoubleType;
      default -> throw new IllegalArgumentException("an exported cell cannot be " + kind);
    };
  }

  private static Iterator<Row> iterator(LazyRows rows) {
    return IntStream.range(0, rows.size()).mapToObj(rows.cells()).map(DatasetRows::row).iterator();
  }

  private static Row row(Object[] cells) {
    Object[] row = cells.clone();
    for (int c = 0; c < row.length; c++) {
      if (row[c] instanceof Integer whole) {
        row[c] = whole.longValue();
      } else if (row[c] instanceof Double number && number.isNaN()) {
        row[c] = null;
      }
    }
    return RowFactory.create(row);
  }
}
