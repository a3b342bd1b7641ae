package dev.winnow.stage;

import dev.winnow.collocate.Status;
import dev.winnow.engine.Engine;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.stage.RecordTable.Block;
import dev.winnow.table.CsvWriter;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import java.io.Serializable;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A task's share of the {@code collocated} Dataset: some members' values in one part, beside their
 * records.
 *
 * @param observed whether the records have observed values
 */
record CollocatedRows(
    Folder folder, Block block, ValueTable.Part part, List<String> members, boolean observed)
    implements Serializable {
  private static final int MOST_VALUES_HELD = 1 << 24;
  private static final Schema COLUMNS =
      Schema.EMPTY
          .with(Kind.TEXT, "member", "set")
          .with(Kind.WHOLE, "record")
          .with(Kind.TEXT, "site", "time")
          .with(Kind.NUMBER, "lat", "lon", "observed", "value")
          .with(Kind.TEXT, "status");

  static Dataset<Row> of(SparkSession spark, PublishedWave wave) {
    return Rows.dataset(
        spark,
        COLUMNS,
        Datasets.tasks(wave.session(), parts(wave))
            .flatMap(CollocatedRows::divide)
            .flatMap(CollocatedRows::read));
  }

  /** Writes the same rows as CSV, without Spark. */
  static void export(PublishedWave wave, Writer out) {
    List<CollocatedRows> parts = parts(wave);
    CsvWriter csv = new CsvWriter(out, Exports.columns(COLUMNS));
    for (CollocatedRows part : parts) {
      part.read((size, row) -> IntStream.range(0, size).mapToObj(row).forEach(csv::row));
    }
  }

  private static List<CollocatedRows> parts(PublishedWave wave) {
    Manifest<CollocateStage.Facts> stage =
        wave.manifest(Step.COLLOCATE, CollocateStage.Facts.class);
    Folder folder = wave.session().folder(stage);
    List<String> members = stage.facts().roster().members();
    List<CollocatedRows> work = new ArrayList<>();
    for (Block block : stage.facts().blocks()) {
      boolean observed = !stage.facts().modelOnly().containsKey(block.set());
      for (ValueTable.Part part : stage.facts().parts()) {
        if (part.block() == block.index()) {
          work.add(new CollocatedRows(folder, block, part, members, observed));
        }
      }
    }
    return work;
  }

  /** A part may hold more values than fit in memory. */
  private Iterator<CollocatedRows> divide() {
    Set<String> usable = Set.copyOf(members);
    List<String> here = new ArrayList<>();
    folder.read(ValueTable.NAME, part.index(), row -> here.add(row.text("member")), "member");
    here.retainAll(usable);
    return Engine.divide(here, 1 + (long) here.size() * block.size() / MOST_VALUES_HELD).stream()
        .map(some -> new CollocatedRows(folder, block, part, some, observed))
        .iterator();
  }

  private Iterator<Rows> read() {
    List<Rows> rows = new ArrayList<>();
    read((size, row) -> rows.add(new Rows(size, row)));
    return rows.iterator();
  }

  /** Gives the action each member's number of rows, and the rows. */
  private void read(BiConsumer<Integer, IntFunction<Object[]>> action) {
    Records records = RecordTable.read(folder, block);
    String[] times = RecordTable.dates(block, records);
    double[] lats = records.column(Column.LAT);
    double[] lons = records.column(Column.LON);
    double[] seen = records.column(Column.OBSERVED);
    ValueTable.read(
        folder,
        part,
        members,
        (member, m) ->
            action.accept(
                records.size(),
                r ->
                    new Object[] {
                      members.get(m),
                      block.set(),
                      records.numbers()[r],
                      records.sites()[r],
                      times[r],
                      lats[r],
                      lons[r],
                      observed ? seen[r] : Double.NaN,
                      member.values()[r],
                      Status.of(member.status()[r]).label()
                    }));
  }
}
