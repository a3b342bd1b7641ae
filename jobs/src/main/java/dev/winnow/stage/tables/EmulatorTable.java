package dev.winnow.stage.tables;

import dev.winnow.emulator.EmulatorState;
import dev.winnow.metric.OutputId;
import dev.winnow.parquet.RowWriter;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.workspace.Folder;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * The emulators as plain numbers: a row for each named array of each output's emulator. What
 * several share comes once, in rows with no metric, before the first emulator whose {@code shared}
 * names it.
 */
public final class EmulatorTable {
  public static final String NAME = TableCatalogue.EMULATORS.key();
  static final Schema SCHEMA =
      MetricTable.ID.with(Kind.TEXT, "kind", "shared", "name").with(Kind.NUMBERS, "numbers");
  private static final OutputId NO_OUTPUT = new OutputId("", "", "");

  private record Key(OutputId id, String kind, String shared) {}

  private EmulatorTable() {}

  public static void write(Folder folder, int part, Map<OutputId, EmulatorState> states) {
    IdentityHashMap<EmulatorState, String> names = new IdentityHashMap<>();
    folder.write(
        NAME,
        part,
        SCHEMA,
        rows ->
            states.forEach(
                (id, state) -> {
                  EmulatorState shared = state.shared();
                  String name = part + "." + names.size();
                  if (shared != null && names.putIfAbsent(shared, name) == null) {
                    write(rows, NO_OUTPUT, shared, name);
                  }
                  write(rows, id, state, names.getOrDefault(shared, ""));
                }));
  }

  private static void write(RowWriter rows, OutputId id, EmulatorState state, String shared) {
    state
        .numbers()
        .forEach(
            (name, numbers) ->
                rows.row(id.metric(), id.site(), id.part(), state.kind(), shared, name, numbers));
  }

  /** Returns some of one part's emulators, in order of their outputs. */
  public static Map<OutputId, EmulatorState> read(
      Folder folder, int part, Predicate<OutputId> wanted) {
    Map<Key, Map<String, double[]>> stored = new LinkedHashMap<>();
    folder.read(
        NAME,
        part,
        row -> {
          OutputId id = MetricTable.id(row);
          if (id.equals(NO_OUTPUT) || wanted.test(id)) {
            stored
                .computeIfAbsent(
                    new Key(id, row.text("kind"), row.text("shared")), key -> new TreeMap<>())
                .put(row.text("name"), row.numbers("numbers"));
          }
        });
    Map<String, EmulatorState> shared = new HashMap<>();
    Map<OutputId, EmulatorState> states = new TreeMap<>();
    stored.forEach(
        (key, numbers) -> {
          if (key.id().equals(NO_OUTPUT)) {
            shared.put(key.shared(), new EmulatorState(key.kind(), numbers));
          } else {
            states.put(key.id(), new EmulatorState(key.kind(), numbers, shared.get(key.shared())));
          }
        });
    return states;
  }
}
