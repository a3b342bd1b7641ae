package dev.winnow.model;

import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.space.Space;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A small table that an analysis leaves, held in memory. */
public record InMemoryTable(String name, Schema schema, List<Object[]> rows)
    implements Serializable {
  /**
   * Starts a table.
   *
   * @param texts its leading columns, which hold text, separated by spaces; and so for the others
   */
  public static InMemoryTable of(String name, String texts, String wholes, String numbers) {
    Schema schema =
        Schema.EMPTY
            .with(Kind.TEXT, words(texts))
            .with(Kind.WHOLE, words(wholes))
            .with(Kind.NUMBER, words(numbers));
    return new InMemoryTable(name, schema, new ArrayList<>());
  }

  private static String[] words(String text) {
    return text.isEmpty() ? new String[0] : text.split(" ", -1);
  }

  /** Returns this, while empty, with a further column for each parameter. */
  public InMemoryTable withParameters(Space space) {
    return new InMemoryTable(name, space.columns(schema, "parameter_"), rows);
  }

  /** Adds a row, in which an array or a list stands for several cells. */
  public void add(Object... cells) {
    List<Object> row = new ArrayList<>(schema.fields().size());
    for (Object cell : cells) {
      if (cell instanceof double[] some) {
        for (double number : some) {
          row.add(number);
        }
      } else if (cell instanceof List<?> some) {
        row.addAll(some);
      } else {
        row.add(cell);
      }
    }
    rows.add(row.toArray());
  }

  public List<String> columns() {
    return schema.fields().stream().map(Schema.Field::name).toList();
  }

  /** Returns a column of numbers. */
  public double[] column(String column) {
    int place = columns().indexOf(column);
    return rows.stream().mapToDouble(row -> ((Number) row[place]).doubleValue()).toArray();
  }
}
