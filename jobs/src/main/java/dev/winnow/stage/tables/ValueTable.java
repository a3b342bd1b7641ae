package dev.winnow.stage.tables;

import dev.winnow.collocate.Collocated;
import dev.winnow.parquet.RowReader;
import dev.winnow.parquet.RowWriter;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.workspace.Folder;
import java.io.Serializable;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;

/** The members' values: a row for each member and block, with a value for each of its records. */
public final class ValueTable {
  public static final String NAME = TableCatalogue.VALUES.key();
  public static final Schema SCHEMA =
      Schema.EMPTY
          .with(Kind.TEXT, "member", "set")
          .with(Kind.WHOLE, "block")
          .with(Kind.NUMBERS, "value")
          .with(Kind.BYTES, "status");

  /** One part of the table, which holds some members' values for one block. */
  public record Part(int index, int block) implements Serializable {}

  private ValueTable() {}

  public static void write(
      RowWriter rows, String member, RecordTable.Block block, Collocated values) {
    rows.row(member, block.set(), block.index(), values.values(), values.status());
  }

  /**
   * Gives the action the values of each of these members in the part, with its place in the list.
   */
  public static void read(
      Folder folder, Part part, List<String> members, ObjIntConsumer<Collocated> action) {
    Map<String, Integer> places = new HashMap<>();
    members.forEach(member -> places.put(member, places.size()));
    folder.read(
        NAME,
        part.index(),
        row -> {
          Integer place = places.get(row.text("member"));
          if (place != null) {
            action.accept(values(row), place);
          }
        });
  }

  /** Gives the action some rows of the part, with their numbers. */
  public static void readRows(
      Folder folder, Part part, BitSet rows, ObjIntConsumer<Collocated> action) {
    folder.readRows(NAME, part.index(), rows, (row, number) -> action.accept(values(row), number));
  }

  private static Collocated values(RowReader row) {
    return new Collocated(row.numbers("value"), row.bytes("status"));
  }
}
