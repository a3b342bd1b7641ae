package dev.winnow.stage.tables;

import dev.winnow.cf.time.Calendar;
import dev.winnow.collocate.RecordKeys;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordBuffer;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.workspace.Folder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The observed records: a row for each, and a part for each block. */
public final class RecordTable {
  static final String NAME = TableCatalogue.RECORDS.key();

  private static final String KEYS = "record-keys";
  private static final Schema KEY_SCHEMA = Schema.EMPTY.with(Kind.BYTES, "keys");
  private static final Column[] COLUMNS = Column.values();
  private static final Schema SCHEMA =
      Schema.EMPTY
          .with(Kind.TEXT, "set")
          .with(Kind.WHOLE, "block", "record")
          .with(Kind.TEXT, "site", "calendar")
          .with(Kind.NUMBER, Arrays.stream(COLUMNS).map(Column::key).toArray(String[]::new));

  /**
   * One part of the table.
   *
   * @param index its number, from 0 through all the sets
   * @param set the observation set that it belongs to
   * @param size how many records it has
   * @param calendar the CF name of its times' calendar
   * @param units those of its values, or empty
   * @param columns the columns that its source has
   * @param marks a few of its records' keys, by which a later run finds it
   */
  public record Block(
      int index,
      String set,
      int size,
      String calendar,
      String units,
      List<Column> columns,
      List<Long> marks)
      implements Serializable {
    public Block {
      marks = Objects.requireNonNullElse(marks, List.of());
    }

    public Calendar timeCalendar() {
      return Calendar.named(calendar);
    }
  }

  private RecordTable() {}

  public static Block write(
      Folder folder, int index, String set, RecordFrame frame, Records records) {
    String calendar = frame.calendar().cfName();
    List<Object> cells =
        new ArrayList<>(List.of(set, index, records.numbers(), records.sites(), calendar));
    for (Column column : COLUMNS) {
      cells.add(records.has(column) ? records.column(column) : (Object) Double.NaN);
    }
    folder.write(NAME, index, SCHEMA, rows -> rows.rows(records.size(), cells.toArray()));
    RecordKeys keys = RecordKeys.of(frame, records);
    folder.write(KEYS, index, KEY_SCHEMA, rows -> rows.row((Object) keys.bytes()));
    return new Block(
        index,
        set,
        records.size(),
        calendar,
        Objects.requireNonNullElse(frame.units(), ""),
        List.copyOf(records.columns()),
        keys.marks());
  }

  public static RecordKeys keys(Folder folder, Block block) {
    List<RecordKeys> whole = new ArrayList<>();
    folder.read(KEYS, block.index(), row -> whole.add(RecordKeys.fromBytes(row.bytes("keys"))));
    return whole.get(0);
  }

  public static Records read(Folder folder, Block block) {
    List<Records> whole = new ArrayList<>();
    RecordBuffer buffer = new RecordBuffer(block.columns(), block.size(), whole::add);
    List<String> keys = new ArrayList<>(block.columns().stream().map(Column::key).toList());
    double[] values = new double[keys.size()];
    keys.addAll(List.of("record", "site"));
    folder.read(
        NAME,
        block.index(),
        row -> {
          Arrays.setAll(values, c -> row.number(keys.get(c)));
          buffer.add(row.whole("record"), row.text("site"), values);
        },
        keys.toArray(String[]::new));
    return whole.get(0);
  }

  /** Returns each record's date in its block's calendar, or nothing if it has no time. */
  static String[] dates(Block block, Records records) {
    Calendar calendar = block.timeCalendar();
    return Arrays.stream(records.column(Column.TIME))
        .mapToObj(time -> Double.isNaN(time) ? "" : calendar.date(time).toString())
        .toArray(String[]::new);
  }
}
