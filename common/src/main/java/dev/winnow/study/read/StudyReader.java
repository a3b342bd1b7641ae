package dev.winnow.study.read;

import dev.winnow.base.InputException;
import dev.winnow.base.Lines;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import dev.winnow.space.EmulatorInputs;
import dev.winnow.space.Space;
import dev.winnow.study.Metric;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Study;
import dev.winnow.study.TableFormat;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the top level of a study file and its waves. */
public final class StudyReader {
  private static final long MAX_CANDIDATES = 1_000_000_000_000_000L;
  private static final int MAX_SAMPLE = 1_000_000;

  private static final Pattern SIZE = Pattern.compile("(\\d+(?:\\.\\d+)?) *([kmgt])i?b?");

  private static final Pattern LEVEL = Pattern.compile("(match|waves\\.\\d+)\\.(cutoff|risk)");

  private StudyReader() {}

  /** Reads and validates a study, after applying overrides written as {@code key.path=value}. */
  public static Study read(Storage storage, Location file, List<String> overrides) {
    Setting root = YamlReader.read(text(storage, file), "", line -> file + ", line " + line);
    for (String override : overrides) {
      root = overridden(root, override);
    }
    root.allow(
        "name",
        "seed",
        "workspace",
        "parameters",
        "constraints",
        "observations",
        "metrics",
        "targets",
        "waves",
        "simulator",
        "simulators",
        "design",
        "stop",
        "emulator",
        "match",
        "report",
        "calibrate",
        "sensitivity",
        "sites",
        "tables");
    Setting match = root.get("match").allow(RuleReader.MATCH_KEYS.toArray(String[]::new));
    TableFormat tables = ObservationReader.format(root.get("tables"), TableFormat.DETECT);

    Map<String, ObservationSet> sets = new LinkedHashMap<>();
    root.get("observations")
        .map()
        .forEach((name, set) -> sets.put(name, ObservationReader.read(name, set, file, tables)));
    ModelSetReader modelSets = new ModelSetReader(file, tables);
    Map<String, Metric> metrics =
        new MetricReader(sets, modelSets, file).readAll(root.get("metrics"));
    for (ObservationSet set : modelSets.sets()) {
      if (sets.put(set.name(), set) != null) {
        throw root.get("observations")
            .get(set.name())
            .error("is named like a metric's key", "Rename it.");
      }
    }
    Map<String, String> places = new HashMap<>();
    Map<String, String> settings = new TreeMap<>();
    note(root, places, settings);

    Space space = SpaceReader.read(root.get("parameters"), root.get("constraints"));
    WaveReader waves = new WaveReader(root, file, space);
    String name = name(root.get("name"), file);
    return new Study(
            file,
            name,
            root.get("seed").whole(Long.MIN_VALUE, Long.MAX_VALUE, 1),
            root.get("workspace")
                .given()
                .map(path -> file.mentioned(path.text()))
                .orElse(Location.of("winnow-out/" + name)),
            space,
            sets,
            metrics,
            root.get("targets").given().map(path -> file.mentioned(path.text())).orElse(null),
            waves.waves(),
            waves.loop(),
            match.get("candidates").whole(1, MAX_CANDIDATES, 1_000_000),
            (int) match.get("sample").whole(1, MAX_SAMPLE, 10_000),
            bytes(match.get("memory")),
            (int) root.get("report").allow("bins").get("bins").whole(2, 50, 15),
            EmulatorReader.read(root, new EmulatorInputs(space).names()),
            AnalysesReader.read(root.get("calibrate"), root.get("sensitivity")),
            SiteReader.read(root.get("sites"), waves, file, tables),
            MetricReader.heldOut(root.get("metrics"), metrics),
            null,
            tables,
            places,
            settings)
        .withoutHeldOut();
  }

  private static long bytes(Setting setting) {
    if (!setting.isGiven()) {
      return 0;
    }
    Matcher size = SIZE.matcher(setting.text().toLowerCase(Locale.ROOT));
    double bytes =
        size.matches()
            ? Double.parseDouble(size.group(1)) * Math.pow(1024, 1 + "kmgt".indexOf(size.group(2)))
            : 0;
    if (bytes < 1) {
      throw setting.error("is " + setting.text(), "Give a size, such as 500m or 2g.");
    }
    return (long) bytes;
  }

  private static String text(Storage storage, Location file) {
    StringBuilder text = new StringBuilder();
    try (Lines lines = Lines.open(storage, file, null)) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (text.append(line).append('\n').length() > YamlReader.MAX_CHARACTERS) {
          throw new InputException(
              file.toString(), "this is too long to be a study.", "Give the study's YAML file.");
        }
      }
    }
    return text.toString();
  }

  private static Setting overridden(Setting root, String override) {
    String place = "--set " + override;
    int equals = override.indexOf('=');
    if (equals < 1) {
      throw new InputException(
          place, "this is not key=value.", "Write it like --set match.candidates=1e8.");
    }
    String key = override.substring(0, equals).strip().replaceAll("\\[(\\d+)]", ".$1");
    Setting value = YamlReader.read(override.substring(equals + 1), key, line -> place);
    Setting changed = root.with(List.of(key.split("\\.", -1)), value);
    Matcher level = LEVEL.matcher(key);
    if (!level.matches()) {
      return changed;
    }
    // A cutoff and a risk are two ways to say one thing, so each takes the other's place.
    String other = level.group(1) + (level.group(2).equals("risk") ? ".cutoff" : ".risk");
    return changed.with(List.of(other.split("\\.", -1)), Setting.nothing(other, place));
  }

  private static String name(Setting setting, Location file) {
    if (!setting.isGiven()) {
      return file.fileName().replaceFirst("(?<=.)\\.[^.]*$", "");
    }
    if (setting.text().matches("\\.+|.*[/\\\\].*")) {
      throw setting.error(
          "is " + Text.quoted(setting.text()) + ", which cannot name a folder",
          "Give a name with no slash, and set workspace to choose the folder.");
    }
    return setting.text();
  }

  private static void note(Setting setting, Map<String, String> places, Map<String, String> texts) {
    places.put(setting.key(), setting.place());
    if (setting.entries() != null) {
      setting.map().values().forEach(entry -> note(entry, places, texts));
    } else if (setting.items() != null) {
      setting.list().forEach(item -> note(item, places, texts));
    } else if (setting.scalar() != null) {
      texts.put(setting.key(), setting.scalar());
    }
  }
}
