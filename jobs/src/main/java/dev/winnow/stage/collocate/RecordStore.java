package dev.winnow.stage.collocate;

import dev.winnow.base.Warnings;
import dev.winnow.collocate.Member;
import dev.winnow.collocate.RecordFeed;
import dev.winnow.collocate.RecordFeed.Kind;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.tables.RecordTable;
import dev.winnow.stage.tables.RecordTable.Block;
import dev.winnow.study.ObservationSet;
import dev.winnow.workspace.Folder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a wave's records into its collocation's folder. The driver holds one block at a time. */
final class RecordStore {
  private final Session session;
  private final Folder folder;
  private final Warnings warnings;
  private final List<Source> sources = new ArrayList<>();

  /** A stored block, with what a task needs to collocate at it. */
  record Source(ObservationSet set, RecordFrame frame, Block block) implements Serializable {}

  RecordStore(Session session, Folder folder, Warnings warnings) {
    this.session = session;
    this.folder = folder;
    this.warnings = warnings;
  }

  /**
   * Adds a set's records.
   *
   * @param doubts takes what a check against the members' headers leaves in doubt; null for none
   */
  void add(ObservationSet set, List<Member> members, @Nullable Warnings doubts) {
    Map<Kind, AverageShuffle> averages = new LinkedHashMap<>();
    RecordFeed.read(
        session.tables(warnings),
        set,
        members,
        doubts,
        (frame, records) -> {
          Block block = RecordTable.write(folder, sources.size(), set.name(), frame, records);
          sources.add(new Source(set, frame, block));
        },
        (kind, records, keys) ->
            averages
                .computeIfAbsent(kind, any -> shuffle(kind, averages.size()))
                .add(records, keys));
    averages.forEach((kind, shuffle) -> addAverages(set, kind.frame(), shuffle));
  }

  private AverageShuffle shuffle(Kind kind, int number) {
    return new AverageShuffle(
        session.engine(), folder, "_unaveraged-" + number, kind.columns(), Records.BLOCK);
  }

  private void addAverages(ObservationSet set, RecordFrame frame, AverageShuffle shuffle) {
    Folder target = folder;
    String name = set.name();
    int first = sources.size();
    shuffle
        .finish(
            "average " + name,
            (index, records) -> RecordTable.write(target, first + index, name, frame, records))
        .forEach(block -> sources.add(new Source(set, frame, block)));
  }

  List<Source> sources() {
    return sources;
  }
}
