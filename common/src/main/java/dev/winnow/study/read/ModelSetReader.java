package dev.winnow.study.read;

import dev.winnow.base.Location;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.TableFormat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gives model-only metrics their sets of records. Metrics with the same settings share one. */
final class ModelSetReader {
  static final List<String> KEYS =
      List.of("units", "select", "model", "valid", "from", "reference");

  private final Location study;
  private final TableFormat tables;
  private final Map<String, ObservationSet> bySettings = new LinkedHashMap<>();

  ModelSetReader(Location study, TableFormat tables) {
    this.study = study;
    this.tables = tables;
  }

  /** Returns the name of the set for each of a metric's variables. */
  List<String> read(Setting metric) {
    List<Setting> variables = metric.get("variable").list();
    if (variables.isEmpty()) {
      throw metric.get("variable").error("is empty", "Name one of the model's variables.");
    }
    List<String> names = new ArrayList<>();
    for (Setting variable : variables) {
      String name = variables.size() == 1 ? metric.key() : variable.key();
      String settings = set("", metric, variable).fingerprintKey();
      names.add(bySettings.computeIfAbsent(settings, key -> set(name, metric, variable)).name());
    }
    return names;
  }

  List<ObservationSet> sets() {
    return List.copyOf(bySettings.values());
  }

  private ObservationSet set(String name, Setting metric, Setting variable) {
    Map<String, Setting> keys = new HashMap<>();
    List.of("units", "select", "model", "valid", "from")
        .forEach(key -> keys.put(key, metric.get(key)));
    keys.put("variable", variable);
    ObservationSet own = read(name, metric, keys, study);
    Setting reference = metric.get("reference");
    if (!reference.isGiven()) {
      return own;
    }
    // Reference runs have one stream.
    keys.remove("from");
    Setting path = reference;
    if (reference.entries() != null) {
      reference.allow("path", "variable", "select", "model", "valid", "method");
      path = reference.require("path", "les/*.nc");
      keys.putAll(reference.map());
    }
    return own.withReference(
        read(name + ".reference", reference, keys, study.mentioned(path.text())));
  }

  private ObservationSet read(String name, Setting at, Map<String, Setting> keys, Location path) {
    Setting set = new Setting(at.key(), at.place(), null, null, keys);
    return ObservationReader.read(name, set, study, tables, path, true);
  }
}
