package dev.winnow.study.read;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.TablePath;
import dev.winnow.base.Text;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.study.Loop;
import dev.winnow.study.MatchRule;
import dev.winnow.study.ModelOutput;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.SiteArray;
import dev.winnow.study.Wave;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a study's waves, and the keys that say how one leads to the next. */
final class WaveReader {
  private static final int MEMBERS_PER_PARAMETER = 10;
  private static final int REFERENCE_MEMBERS = 10;
  private static final String DEFAULT = "default";

  private final Setting root;
  private final Setting match;
  private final Location file;
  private final Space space;
  private final Map<String, SimulatorSpec> simulators = new LinkedHashMap<>();
  private final List<Setting> entries;

  WaveReader(Setting root, Location file, Space space) {
    this.root = root;
    this.match = root.get("match");
    this.file = file;
    this.space = space;
    root.get("design").allow("method", "members");
    root.get("simulators")
        .map()
        .forEach((name, one) -> simulators.put(name, SimulatorReader.read(name, one, file)));
    Setting usual = root.get("simulator");
    if (usual.isGiven()
        && simulators.put(DEFAULT, SimulatorReader.read(DEFAULT, usual, file)) != null) {
      throw usual.error("is also given as simulators.default", "Keep one of the two.");
    }
    Setting sites = root.get("sites");
    if (sites.isGiven()
        && simulators.put(SiteArray.NAME, SiteReader.simulator(sites, file)) != null) {
      throw sites.error("is also the name of a simulator", "Rename that one.");
    }
    List<Setting> listed = root.get("waves").list();
    entries =
        listed.isEmpty() && !simulators.isEmpty()
            ? List.of(Setting.nothing("waves.1", root.get("waves").place()))
            : listed;
  }

  private static int members(Setting parent, int otherwise) {
    return (int) parent.get("members").whole(2, Loop.MAX_MEMBERS, otherwise);
  }

  /** Returns the study's size of design, or else the usual one for so many parameters. */
  private int usualMembers(long parameters) {
    return members(root.get("design"), (int) Math.max(1, parameters) * MEMBERS_PER_PARAMETER);
  }

  List<Wave> waves() {
    List<Wave> waves = new ArrayList<>();
    for (Setting entry : entries) {
      entry.allow(
          "design",
          "output",
          "member_dimension",
          "results",
          "simulator",
          "members",
          "repeat",
          "reuse",
          "vary",
          "metrics",
          "cutoff",
          "risk",
          "joint",
          "tau",
          "tolerance");
      for (long left = entry.get("repeat").whole(1, Loop.MAX_WAVES, 1); left > 0; left--) {
        waves.add(wave(waves.size() + 1, entry));
      }
      if (waves.size() > Loop.MAX_WAVES) {
        throw entry.error("makes over " + Loop.MAX_WAVES + " waves", "Repeat fewer.");
      }
    }
    return List.copyOf(waves);
  }

  /** Reads the 3-D ensemble of a site array. */
  Wave reference(Setting entry) {
    entry.allow("design", "output", "member_dimension", "simulator", "members");
    if (!entry.get("output").isGiven()) {
      entry.require("simulator", "ocean");
    }
    Wave wave = wave(1, entry);
    if (wave.plan().simulators().stream().anyMatch(one -> !one.hasOutput())) {
      throw entry
          .get("simulator")
          .error("leaves no files of the 3-D model", "Name a simulator that has an output.");
    }
    int members = members(entry, REFERENCE_MEMBERS);
    Wave.Plan plan =
        new Wave.Plan(wave.plan().simulators(), true, members, members, Wave.Reuse.NONE, List.of());
    return new Wave(
        0, wave.key(), wave.design(), wave.output(), null, plan, List.of(), MatchRule.DEFAULT);
  }

  Loop loop() {
    Setting last =
        entries.isEmpty() ? Setting.nothing("waves.1", "") : entries.get(entries.size() - 1);
    Setting stop = root.get("stop");
    boolean never = stop.scalar() != null && stop.oneOf(List.of("never")).equals("never");
    Setting limits = never ? Setting.nothing("stop", "") : stop.allow("patience", "shrink");
    return new Loop(
        root.get("design").get("method").choice(Loop.Method.MAXIMIN),
        usualMembers(space.dimensions()),
        match.get("least").whole(0, Long.MAX_VALUE, 500),
        never ? 0 : (int) limits.get("patience").whole(1, Loop.MAX_WAVES, 3),
        limits.get("shrink").isGiven() ? RuleReader.share(limits.get("shrink"), "the space") : 0.05,
        plan(last, true),
        RuleReader.schedule(match, last));
  }

  private Wave wave(int number, Setting entry) {
    boolean supplied = entry.get("output").isGiven() || entry.get("results").isGiven();
    Wave.Plan plan = plan(entry, !supplied);
    if (supplied && plan.named()) {
      throw entry.error(
          "has a simulator and also output or results",
          "Say what the model writes in the simulator's own output or results, or remove"
              + " simulator if the members were run elsewhere.");
    }
    return new Wave(
        number,
        entry.key(),
        hasDesign(entry, plan) ? table(entry.get("design")) : null,
        entry.get("output").isGiven() ? output(entry) : null,
        entry.get("results").given().map(this::table).orElse(null),
        plan,
        plan.metrics(entry.get("metrics").list().stream().map(Setting::text).toList()),
        MatchRule.in(RuleReader.schedule(match, entry), number));
  }

  private boolean hasDesign(Setting entry, Wave.Plan plan) {
    if (!entry.get("design").isGiven() && !plan.simulators().isEmpty()) {
      return false;
    }
    if (!entry.get("design").isGiven() && simulators.size() > 1 && !entry.get("output").isGiven()) {
      entry.require("simulator", simulators.keySet().iterator().next());
    }
    entry.require("design", "design.csv");
    for (String key : List.of("members", "repeat")) {
      if (entry.get(key).isGiven()) {
        throw entry.error(
            "has " + key + " and also a design",
            "Remove " + key + ", or remove design and have Winnow draw and run the members.");
      }
    }
    return true;
  }

  private Wave.Plan plan(Setting entry, boolean simulated) {
    List<SimulatorSpec> chosen = new ArrayList<>();
    for (Setting name : entry.get("simulator").list()) {
      SimulatorSpec simulator = simulators.get(name.text());
      if (simulator == null) {
        throw name.error(
            "is " + name.text() + ", which is not one of the study's simulators",
            Text.suggestion(name.text(), simulators.keySet()) + "Define it under simulators.");
      }
      if (!chosen.contains(simulator)) {
        chosen.add(simulator);
      }
    }
    boolean named = !chosen.isEmpty();
    if (!named && simulated) {
      String usual = root.get("sites").isGiven() ? SiteArray.NAME : DEFAULT;
      simulators.values().stream()
          .filter(one -> simulators.size() == 1 || one.name().equals(usual))
          .forEach(chosen::add);
    }
    Wave.Reuse reuse = entry.get("reuse").given().map(WaveReader::reuse).orElse(null);
    if (chosen.stream().anyMatch(SimulatorSpec::isArray)) {
      if (chosen.size() > 1 || (reuse != null && reuse != Wave.Reuse.NONE)) {
        throw entry.error(
            "has the site array together with another simulator, or with reuse",
            "Give the array a wave to itself.");
      }
      reuse = Wave.Reuse.NONE;
      named = true;
    }
    return sized(entry, List.copyOf(chosen), named, reuse);
  }

  private Wave.Plan sized(
      Setting entry, List<SimulatorSpec> chosen, boolean named, Wave.@Nullable Reuse reuse) {
    List<String> vary =
        SpaceReader.varied(entry.get("vary"), space, !entry.get("design").isGiven());
    long tuned =
        space.tunedNames().stream().filter(n -> vary.isEmpty() || vary.contains(n)).count();
    long ranged =
        vary.isEmpty()
            ? space.parameters().stream().filter(Parameter::emulated).count()
            : vary.size();
    return new Wave.Plan(
        chosen,
        named,
        members(entry, usualMembers(tuned)),
        members(entry, usualMembers(ranged)),
        reuse,
        vary);
  }

  private static Wave.Reuse reuse(Setting reuse) {
    if (reuse.text().equalsIgnoreCase("all")) {
      return Wave.Reuse.ALL;
    }
    try {
      return reuse.flag() ? Wave.Reuse.PLAUSIBLE : Wave.Reuse.NONE;
    } catch (InputException notAFlag) {
      throw reuse.error("is " + Text.quoted(reuse.text()), "Give true, false or all.");
    }
  }

  private ModelOutput output(Setting wave) {
    String dimension = wave.get("member_dimension").textOrNull();
    return new ModelOutput(
        StreamReader.read(wave.get("output"), pattern -> pattern(pattern, dimension)), dimension);
  }

  private Location pattern(Setting pattern, @Nullable String dimension) {
    if (pattern.text().contains(ModelOutput.MEMBER) == (dimension != null)) {
      throw pattern.error(
          dimension == null ? "has no {member}" : "has {member} and a member_dimension too",
          "Either put {member} where each member's id stands in the path, or name the dimension"
              + " along which the members lie in member_dimension.");
    }
    return file.mentioned(pattern.text());
  }

  /** Reads the path of a table, or a variable of a NetCDF file that stands for one. */
  private Location table(Setting table) {
    if (table.entries() == null) {
      return file.mentioned(table.text());
    }
    Location path =
        file.mentioned(table.allow("path", "variable").require("path", "design.nc").text());
    Setting variable = table.get("variable");
    if (!variable.isGiven()) {
      return path;
    }
    Location whole = new TablePath(path, variable.text()).in(path);
    if (!TablePath.of(whole).files().equals(path)) {
      throw variable.error(
          "is given, but " + path.fileName() + " is not named as NetCDF",
          "Remove it, or end the file's name with .nc.");
    }
    return whole;
  }
}
