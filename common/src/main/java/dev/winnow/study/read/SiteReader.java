package dev.winnow.study.read;

import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.SiteArray;
import dev.winnow.study.SiteArray.Method;
import dev.winnow.study.TableFormat;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the section {@code sites}. */
final class SiteReader {
  private final Setting sites;
  private final Location file;
  private final TableFormat tables;

  private SiteReader(Setting sites, Location file, TableFormat tables) {
    this.sites = sites;
    this.file = file;
    this.tables = tables;
  }

  static @Nullable SiteArray read(
      Setting sites, WaveReader waves, Location file, TableFormat tables) {
    return sites.isGiven() ? new SiteReader(sites, file, tables).read(waves) : null;
  }

  static SimulatorSpec simulator(Setting sites, Location file) {
    Setting simulator =
        sites
            .require("simulator", "{class: org.example.Column}")
            .allow("class", "classpath", "options", "version");
    simulator.require("class", "org.example.Column");
    return SimulatorReader.read(SiteArray.NAME, simulator, file);
  }

  private SiteArray read(WaveReader waves) {
    sites.allow(
        "locations",
        "reference",
        "simulator",
        "tracers",
        "secondary",
        "output",
        "velocity",
        "diffusivity",
        "forcing",
        "lateral",
        "spacing",
        "floor",
        "select",
        "model",
        "method",
        "validate",
        "modes",
        "environments",
        "inflation");
    Setting validate = sites.get("validate");
    List<Method> methods =
        validate.isGiven()
            ? validate.list().stream().map(one -> one.choice(Method.DIRECT)).distinct().toList()
            : List.of(Method.values());
    return new SiteArray(
        file.mentioned(sites.require("locations", "sites.csv").text()),
        waves.reference(
            sites.require("reference", "{design: design.csv, output: 'runs/{member}.nc'}")),
        simulator(sites, file),
        fields(),
        new SiteArray.Tuning(
            sites.get("method").choice(Method.DIRECT),
            (int) sites.get("modes").whole(1, 1000, 5),
            (int) sites.get("environments").whole(2, 100_000, 100),
            positive("inflation", 1)),
        methods);
  }

  private double positive(String key, double otherwise) {
    Setting setting = sites.get(key);
    if (setting.isGiven() && setting.number() <= 0) {
      throw setting.error("is " + setting.text(), "Give a number above zero.");
    }
    return setting.number(otherwise);
  }

  private SiteArray.Fields fields() {
    Map<String, ObservationSet> tracers = new LinkedHashMap<>();
    Map<String, String> primaryOf = new LinkedHashMap<>();
    named(sites.require("tracers", "[nutrient, phytoplankton]"))
        .forEach(
            (name, variable) -> {
              tracers.put(name, set(variable, null));
              primaryOf.put(name, name);
            });
    List<String> primaries = List.copyOf(tracers.keySet());
    sites
        .get("secondary")
        .map()
        .forEach(
            (name, entry) -> {
              Setting primary =
                  entry.scalar() != null
                      ? entry
                      : entry.allow("of", "variable").require("of", "phytoplankton");
              if (primaries.contains(name) || !primaries.contains(primary.text())) {
                throw entry.error(
                    "must be a new tracer that follows one of " + Text.list(primaries),
                    "Write secondary: {chlorophyll: phytoplankton}.");
              }
              boolean own = entry.scalar() == null && entry.get("variable").isGiven();
              tracers.put(name, set(own ? entry.get("variable") : text(entry, name), null));
              primaryOf.put(name, primary.text());
            });
    Setting output = sites.require("output", "chlorophyll");
    if (!tracers.containsKey(output.text())) {
      throw output.error(
          "is " + output.text() + ", which is not a tracer",
          "Name one of " + Text.list(tracers.keySet()) + ".");
    }
    Map<String, ObservationSet> forcing = new LinkedHashMap<>();
    named(sites.get("forcing")).forEach((name, variable) -> forcing.put(name, set(variable, null)));
    return new SiteArray.Fields(
        tracers,
        primaryOf,
        output.text(),
        physical(),
        forcing,
        positive("spacing", Double.NaN),
        positive("floor", 0));
  }

  private Map<String, ObservationSet> physical() {
    Map<String, ObservationSet> sets = new LinkedHashMap<>();
    Setting velocity = sites.get("velocity").allow("east", "north", "up");
    if (!sites.get("lateral").isGiven() || sites.get("lateral").flag()) {
      if (!velocity.get("east").isGiven() || !velocity.get("north").isGiven()) {
        throw sites.error(
            "lacks the currents, from which lateral perturbations come",
            "Name their variables, as in velocity: {east: uo, north: vo}, or set lateral: false.");
      }
      List.of("east", "north").forEach(key -> sets.put(key, set(velocity.get(key), "m s-1")));
    }
    velocity.get("up").given().ifPresent(up -> sets.put("up", set(up, "m s-1")));
    sites.get("diffusivity").given().ifPresent(one -> sets.put("diffusivity", set(one, "m2 s-1")));
    return sets;
  }

  /** Reads a list of variables, or a map from names to variables. */
  private static Map<String, Setting> named(Setting setting) {
    Map<String, Setting> named = new LinkedHashMap<>();
    if (setting.entries() != null) {
      named.putAll(setting.map());
    } else {
      setting.list().forEach(one -> named.put(one.text(), one));
    }
    return named;
  }

  private static Setting text(Setting at, String text) {
    return new Setting(at.key(), at.place(), text, null, null);
  }

  private ObservationSet set(Setting variable, @Nullable String units) {
    Map<String, Setting> keys =
        new HashMap<>(
            Map.of(
                "variable", variable, "select", sites.get("select"), "model", sites.get("model")));
    if (units != null) {
      keys.put("units", text(variable, units));
    }
    return ObservationReader.read(
        variable.key(),
        new Setting(variable.key(), variable.place(), null, null, keys),
        file,
        tables,
        file,
        true);
  }
}
