package dev.winnow.stage.train;

import dev.winnow.metric.OutputId;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.tables.EmulatorTable;
import dev.winnow.stage.tables.ValidationTable;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary.Unfitted;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The emulators of an earlier training, from which a new one copies those whose keys it has. A key
 * is a digest of all that went into an emulator.
 *
 * @param parts the part of the tables in which each key's output lies
 */
record EarlierEmulators(Folder folder, Map<String, Integer> parts, List<Unfitted> unfitted)
    implements Serializable {
  private static final String KEYS = "emulator-keys";
  private static final Schema SCHEMA = Schema.EMPTY.with(Kind.TEXT, "key").with(Kind.WHOLE, "part");

  /** Stores the keys of the outputs in each part. */
  static void write(Folder folder, List<List<String>> keys) {
    folder.write(
        KEYS,
        0,
        SCHEMA,
        rows -> {
          for (int part = 0; part < keys.size(); part++) {
            for (String key : keys.get(part)) {
              rows.row(key, part);
            }
          }
        });
  }

  /** Returns the recent training of a wave that has most of these keys, if any has one. */
  static Optional<EarlierEmulators> find(Session session, int wave, Set<String> keys) {
    EarlierEmulators best = null;
    for (Manifest<TrainStage.Facts> stage :
        session.workspace().recent(Step.TRAIN.in(wave), TrainStage.Facts.class)) {
      Map<String, Integer> parts = new HashMap<>();
      session.folder(stage).read(KEYS, row -> parts.put(row.text("key"), (int) row.whole("part")));
      parts.keySet().retainAll(keys);
      if (parts.size() > (best == null ? 0 : best.parts.size())) {
        best = new EarlierEmulators(session.folder(stage), parts, stage.facts().unfitted());
      }
    }
    return Optional.ofNullable(best);
  }

  /** Returns what became of those of these outputs whose keys it has. */
  Map<OutputId, TrainTask.Stored> read(Map<OutputId, String> keys) {
    Predicate<OutputId> known = id -> parts.containsKey(keys.get(id));
    Map<OutputId, TrainTask.Stored> found = new HashMap<>();
    for (int part :
        keys.values().stream().filter(parts::containsKey).map(parts::get).distinct().toList()) {
      Map<OutputId, ValidationTable.Entry> checks = ValidationTable.read(folder, part);
      EmulatorTable.read(folder, part, known)
          .forEach(
              (id, state) ->
                  found.put(
                      id, new TrainTask.Fitted(state, Objects.requireNonNull(checks.get(id)))));
    }
    for (Unfitted one : unfitted) {
      OutputId id = new OutputId(one.metric(), one.site(), one.part());
      if (known.test(id)) {
        found.put(id, new TrainTask.Failed(one.reason()));
      }
    }
    return found;
  }
}
