package dev.winnow.stage.tables;

import dev.winnow.collocate.Status;
import dev.winnow.engine.Engine;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.tables.RecordTable.Block;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A part of the {@code collocated} table: some members' values in one part, beside their records.
 *
 * @param observed whether the records have observed values
 */
record CollocatedRows(
    Folder folder, Block block, ValueTable.Part part, List<String> members, boolean observed)
    implements TableContents.Part {
  private static final int MAX_VALUES_HELD = 1 << 24;
  private static final Schema COLUMNS =
      Schema.EMPTY
          .with(Kind.TEXT, "member", "set")
          .with(Kind.WHOLE, "record")
          .with(Kind.TEXT, "site", "time")
          .with(Kind.NUMBER, "lat", "lon", "observed", "value")
          .with(Kind.TEXT, "status");

  static TableContents of(PublishedWave wave) {
    Manifest<CollocationIndex> stage = wave.manifest(Step.COLLOCATE, CollocationIndex.class);
    Folder folder = wave.session().folder(stage);
    List<String> members = stage.facts().roster().members();
    List<TableContents.Part> work = new ArrayList<>();
    for (Block block : stage.facts().blocks()) {
      boolean observed = !stage.facts().modelOnly().containsKey(block.set());
      for (ValueTable.Part part : stage.facts().parts()) {
        if (part.block() == block.index()) {
          work.add(new CollocatedRows(folder, block, part, members, observed));
        }
      }
    }
    return new TableContents(COLUMNS, work);
  }

  /** A part may hold more values than fit in memory. */
  @Override
  public List<TableContents.Part> divide() {
    Set<String> usable = Set.copyOf(members);
    List<String> here = new ArrayList<>();
    folder.read(ValueTable.NAME, part.index(), row -> here.add(row.text("member")), "member");
    here.retainAll(usable);
    return Engine.divide(here, 1 + (long) here.size() * block.size() / MAX_VALUES_HELD).stream()
        .<TableContents.Part>map(some -> new CollocatedRows(folder, block, part, some, observed))
        .toList();
  }

  @Override
  public void read(Consumer<LazyRows> action) {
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
                new LazyRows(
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
                        })));
  }
}
