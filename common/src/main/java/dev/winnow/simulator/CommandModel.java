package dev.winnow.simulator;

import dev.winnow.base.Lines;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.Study;
import dev.winnow.table.CsvWriter;
import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;
import org.jspecify.annotations.Nullable;

/** A model that is a program, with a list of arguments and no shell. */
final class CommandModel implements Launcher {
  private static final long serialVersionUID = 1L;

  private final SimulatorSpec spec;
  private final String template;
  private final boolean seeded;

  /** The placeholders that are the same for all members. */
  private final Map<String, String> fixed = new HashMap<>();

  /** The words of the command that are the model's files, by their place in it. */
  private final Map<Integer, File> files = new TreeMap<>();

  CommandModel(Storage storage, Study study, SimulatorSpec spec, Warnings warnings) {
    this.spec = spec;
    List<String> lines = templateLines(storage, study, spec.parameters().template());
    template = lines.stream().map(line -> line + "\n").collect(Collectors.joining());
    seeded = new PlaceholderCheck(study, spec, lines).uses("seed");
    Map<String, String> home = Map.of("study", Programs.beside(spec, "").getPath());
    fixed.putAll(home);
    spec.options().forEach((name, value) -> fixed.put(name, Placeholders.fill(value, home)));
    Programs programs = new Programs(study, spec, fixed);
    files.put(0, programs.program());
    files.putAll(programs.scripts(warnings));
  }

  static List<String> templateLines(Storage storage, Study study, @Nullable Location file) {
    List<String> all = new ArrayList<>();
    if (file != null) {
      try (Lines lines = Lines.open(storage, file, study.tables().encoding())) {
        for (String line = lines.next(); line != null; line = lines.next()) {
          all.add(line);
        }
      }
    }
    return all;
  }

  @Override
  public List<Path> code() {
    return files.values().stream().map(File::toPath).toList();
  }

  @Override
  public RunOutcome run(Trial trial, Path folder, BooleanSupplier cancelled)
      throws RunFailure, IOException {
    Path parameters = folder.resolve(spec.parameters().name());
    Map<String, String> values = new HashMap<>(fixed);
    values.putAll(trial.texts());
    values.put("member", trial.member());
    values.put("seed", Long.toString(trial.seed()));
    values.put("folder", folder.toString());
    values.put("parameters", parameters.toString());
    Files.createDirectories(parameters.getParent());
    Files.writeString(parameters, parameterText(trial, values));

    List<String> command = new ArrayList<>();
    spec.command().forEach(word -> command.add(Placeholders.fill(word, values)));
    files.forEach((place, file) -> command.set(place, file.getPath()));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve(Log.NAME).toFile()));
    builder.environment().put("PWD", folder.toString());
    spec.env()
        .forEach(
            (name, value) ->
                builder.environment().put(name, Programs.variable(name, value, values)));
    int status = ProcessTree.run(builder, spec.timeout(), cancelled);
    if (status != 0) {
      throw new RunFailure("it exited with status " + status + meaning(status));
    }
    return new RunOutcome(List.of(), seeded);
  }

  /** A process that a signal ends has 128 plus the signal's number. */
  private static String meaning(int status) {
    return switch (status) {
      case 134 -> " (aborted)";
      case 136 -> " (floating-point exception)";
      case 137 -> " (killed, perhaps for lack of memory)";
      case 139 -> " (segmentation fault)";
      default -> "";
    };
  }

  private String parameterText(Trial trial, Map<String, String> values) {
    return switch (spec.parameters().form()) {
      case TEMPLATE -> Placeholders.fill(template, values);
      case JSON ->
          trial.values().entrySet().stream()
              .map(
                  entry ->
                      Text.format(
                          "  \"%s\": %s",
                          StringEscapeUtils.escapeJson(entry.getKey()), json(entry.getValue())))
              .collect(Collectors.joining(",\n", "{\n", "\n}\n"));
      case CSV, UNSTATED -> {
        StringWriter text = new StringWriter();
        new CsvWriter(text, List.copyOf(trial.values().keySet()))
            .row(trial.values().values().toArray());
        yield text.toString();
      }
    };
  }

  private static String json(Object value) {
    return value instanceof Double number
        ? Text.exact(number)
        : '"' + StringEscapeUtils.escapeJson(value.toString()) + '"';
  }
}
