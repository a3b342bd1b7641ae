package dev.winnow.exchange;

import static dev.winnow.study.read.YamlText.scalar;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.study.read.YamlText;
import dev.winnow.table.CsvWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Another tool's calibration, as a study and its tables. */
public final class ImportedStudy {
  private static final String TARGETS = "targets.csv";
  private static final List<String> RESERVED = List.of("member", "implausibility");

  private final String tool;
  private final Location folder;
  private final Space space;
  private final String units;
  private final List<ForeignWave> waves;
  private final List<String> match;

  /** Both tools hold every wave's emulators to the latest reference, so the last one counts. */
  private final Map<String, Target> targets = new LinkedHashMap<>();

  private final Map<String, Location> changed = new LinkedHashMap<>();

  private record Target(double value, double sd) {}

  /** Takes a sentence on the parameters' units, and the lines of the study's {@code match}. */
  ImportedStudy(
      String tool,
      Location folder,
      Space space,
      String units,
      List<ForeignWave> waves,
      List<String> match) {
    this.tool = tool;
    this.folder = folder;
    this.space = space;
    this.units = units;
    this.waves = waves;
    this.match = match;
    for (ForeignWave wave : waves) {
      checkNames(wave.metrics());
      ForeignWave.Reference reference = wave.reference();
      for (int m = 0; m < wave.metrics().size(); m++) {
        String metric = wave.metrics().names().get(m);
        Target target = new Target(reference.values()[m], reference.sds()[m]);
        Target earlier = targets.put(metric, target);
        if (earlier != null && !earlier.equals(target)) {
          changed.put(metric, reference.file());
        }
      }
    }
  }

  private void checkNames(RowLabels metrics) {
    for (String name : Stream.concat(space.names().stream(), metrics.names().stream()).toList()) {
      boolean reserved = RESERVED.stream().anyMatch(name::equalsIgnoreCase);
      if (reserved || (space.names().contains(name) && metrics.names().contains(name))) {
        throw new InputException(
            metrics.names().contains(name) ? metrics.file().toString() : folder.toString(),
            name
                + (reserved
                    ? " is the name of a column that Winnow writes."
                    : " names both a parameter and a metric."),
            "Rename it.");
      }
    }
  }

  /** Tells of the targets that need a second look. */
  public void warn(Warnings warnings) {
    if (!changed.isEmpty()) {
      warnings.warn(
          Text.format(
              "the reference changes between waves for %s. Every wave is matched to the last one,"
                  + " as %s does.",
              Text.list(
                  changed.entrySet().stream()
                      .map(metric -> metric.getKey() + " (in " + metric.getValue() + ")")
                      .toList()),
              tool));
    }
    List<String> exact =
        targets.entrySet().stream()
            .filter(target -> target.getValue().sd() == 0)
            .map(Map.Entry::getKey)
            .toList();
    if (!exact.isEmpty()) {
      warnings.warn(
          Text.format(
              "these targets have no error: %s. Give each an sd in %s before matching.",
              Text.list(exact), TARGETS));
    }
  }

  /** Returns the text of each table, by its name beside the study. */
  public Map<String, String> tables() {
    Map<String, String> tables = new LinkedHashMap<>();
    for (int w = 0; w < waves.size(); w++) {
      tables.put(tableName(w), table(waves.get(w)));
    }
    StringWriter text = new StringWriter();
    CsvWriter csv = new CsvWriter(text, List.of("metric", "value", "sd"));
    targets.forEach((metric, target) -> csv.row(metric, target.value(), target.sd()));
    tables.put(TARGETS, text.toString());
    return tables;
  }

  private static String tableName(int index) {
    return "wave" + (index + 1) + ".csv";
  }

  private String table(ForeignWave wave) {
    List<String> columns = new ArrayList<>(List.of("member"));
    columns.addAll(space.names());
    columns.addAll(wave.metrics().names());
    StringWriter text = new StringWriter();
    CsvWriter csv = new CsvWriter(text, columns);
    for (int m = 0; m < wave.runs().size(); m++) {
      List<Object> row = new ArrayList<>(List.of(wave.runs().get(m)));
      Arrays.stream(wave.design()[m]).forEach(row::add);
      Arrays.stream(wave.values()[m]).forEach(row::add);
      csv.row(row.toArray());
    }
    return text.toString();
  }

  /** Returns the text of a study with this name. */
  public String study(String name) {
    List<String> lines = new ArrayList<>();
    lines.add(comment("Imported from the " + tool + " folder " + folder + "."));
    lines.add("name: " + scalar(name));
    lines.add("seed: 1");
    lines.add("parameters:");
    lines.add("  " + comment(units));
    space.parameters().forEach(parameter -> lines.add("  " + entry(parameter)));
    lines.add("targets: " + TARGETS);
    lines.add("waves:");
    for (int w = 0; w < waves.size(); w++) {
      List<String> metrics = waves.get(w).metrics().names();
      lines.add("  - design: " + tableName(w));
      if (metrics.size() < targets.size()) {
        lines.add(
            metrics.stream()
                .map(YamlText::scalar)
                .collect(Collectors.joining(", ", "    metrics: [", "]")));
      }
      waves.get(w).settings().forEach(setting -> lines.add("    " + setting));
    }
    lines.add("match:");
    match.forEach(line -> lines.add("  " + line));
    return String.join("\n", lines) + "\n";
  }

  private static String comment(String text) {
    return "# " + text.replaceAll("\\R|\\p{Cntrl}", " ");
  }

  private static String entry(Parameter parameter) {
    Double usual = parameter.defaultValue();
    return Text.format(
        "%s: {min: %s, max: %s%s%s}",
        scalar(parameter.name()),
        Text.exact(parameter.min()),
        Text.exact(parameter.max()),
        parameter.log() ? ", scale: log" : "",
        usual == null ? "" : ", default: " + Text.exact(usual));
  }

  /** Returns what was matched to what, as lines for the user. */
  public String account() {
    List<String> lines = new ArrayList<>();
    lines.add(Text.format("%s holds %s of %s.", folder, Text.count(waves.size(), "wave"), tool));
    lines.add(
        Text.count(space.dimensions(), "parameter")
            + ": "
            + Text.list(space.names())
            + ". "
            + units);
    for (int w = 0; w < waves.size(); w++) {
      ForeignWave wave = waves.get(w);
      long gaps =
          Arrays.stream(wave.values())
              .flatMapToDouble(Arrays::stream)
              .filter(value -> !Double.isFinite(value))
              .count();
      lines.add(
          Text.format(
              "Wave %d: %s, %s%s%s",
              w + 1,
              Text.count(wave.runs().size(), "member"),
              Text.count(wave.metrics().size(), "metric"),
              gaps == 0 ? "" : ", " + Text.count(gaps, "missing value"),
              wave.settings().stream().map(one -> ", " + one).collect(Collectors.joining())));
      wave.account().forEach(line -> lines.add("  " + line));
    }
    lines.add("Targets, each with one standard deviation:");
    targets.forEach(
        (metric, target) ->
            lines.add(
                Text.format(
                    "  %s: %s, sd %s",
                    metric, Text.exact(target.value()), Text.rounded(target.sd(), 6))));
    return String.join("\n", lines) + "\n";
  }
}
