package dev.winnow.study.read;

import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.study.SimulatorSpec;
import java.io.File;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one simulator of a study. */
final class SimulatorReader {
  private static final Duration DEFAULT_TIMEOUT = Duration.ofHours(24);
  private static final double LONGEST_SECONDS = 365 * 86_400.0;
  private static final Pattern CLOCK = Pattern.compile("(\\d{1,4}):([0-5]\\d):([0-5]\\d)");
  private static final Pattern SPAN =
      Pattern.compile(
          "(\\d*\\.?\\d+) *(ms|s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:(?:ou)?rs?)?|d(?:ays?)?)"
              + "(?![a-z]) *");

  private SimulatorReader() {}

  static SimulatorSpec read(String name, Setting simulator, Location file) {
    simulator.allow(
        "command",
        "class",
        "classpath",
        "parameters",
        "ignores",
        "output",
        "results",
        "timeout",
        "options",
        "env",
        "version",
        "metrics");
    checkKind(simulator);
    return new SimulatorSpec(
        name,
        simulator.key(),
        file,
        command(simulator.get("command"), file),
        simulator.get("class").textOrNull(),
        texts(simulator.get("classpath")),
        parameters(simulator.get("parameters"), file),
        texts(simulator.get("ignores")),
        StreamReader.read(simulator.get("output"), SimulatorReader::inFolder),
        simulator.get("results").given().map(SimulatorReader::inFolder).orElse(null),
        simulator.get("timeout").given().map(SimulatorReader::timeout).orElse(DEFAULT_TIMEOUT),
        words(simulator.get("options")),
        env(simulator.get("env")),
        simulator.get("version").given().map(Setting::text).orElse(""),
        texts(simulator.get("metrics")));
  }

  private static void checkKind(Setting simulator) {
    boolean isClass = simulator.get("class").isGiven();
    if (isClass == simulator.get("command").isGiven()) {
      throw simulator.error(
          isClass ? "has both a command and a class" : "has neither a command nor a class",
          "Give one, for example command: [python3, model.py] or class: org.example.Model.");
    }
    for (String key : isClass ? List.of("parameters", "ignores", "env") : List.of("classpath")) {
      if (simulator.get(key).isGiven()) {
        throw simulator
            .get(key)
            .error("applies only to a " + (isClass ? "command" : "class"), "Remove it.");
      }
    }
  }

  private static List<String> texts(Setting list) {
    return list.list().stream().map(Setting::text).toList();
  }

  private static List<String> command(Setting command, Location file) {
    List<String> words = command.list().stream().map(SimulatorReader::word).toList();
    if (command.isGiven() && (words.isEmpty() || words.get(0).isBlank())) {
      throw command.error("names no program", "Give one, for example [python3, model.py].");
    }
    if (words.size() == 1
        && words.get(0).strip().contains(" ")
        && !new File(file.mentioned(words.get(0)).path()).exists()) {
      throw command.error(
          "is one piece of text with spaces, and no shell splits it",
          Text.format(
              "List the program and each argument: [%s]. For pipes or redirection, put them in a"
                  + " script.",
              String.join(", ", words.get(0).strip().split("\\s+"))));
    }
    return words;
  }

  /** Keeps spaces and empty text. YAML takes a bare placeholder for a map with one empty key. */
  private static String word(Setting setting) {
    Map<String, Setting> entries = setting.entries();
    if (entries != null && entries.size() == 1 && !entries.values().iterator().next().isGiven()) {
      return "{" + entries.keySet().iterator().next() + "}";
    }
    String text = setting.scalar() == null ? setting.text() : setting.scalar();
    if (text.indexOf(0) >= 0) {
      throw setting.error("holds a zero byte", "Remove it.");
    }
    return text;
  }

  private static Map<String, String> words(Setting map) {
    Map<String, String> words = new TreeMap<>();
    map.map().forEach((key, value) -> words.put(key, word(value)));
    return words;
  }

  private static Map<String, String> env(Setting env) {
    env.map()
        .forEach(
            (name, value) -> {
              if (!name.matches("[^=\\s\\x00]+")) {
                throw value.error("is not a variable's name", "Write env: {NAME: value}.");
              }
            });
    return words(env);
  }

  private static SimulatorSpec.ParameterFile parameters(Setting setting, Location file) {
    if (!setting.isGiven()) {
      return new SimulatorSpec.ParameterFile(SimulatorSpec.Form.UNSTATED, "parameters.csv", null);
    }
    if (setting.entries() == null) {
      String form = setting.scalar() == null ? "" : setting.text().toLowerCase(Locale.ROOT);
      if (!form.matches("csv|json")) {
        throw setting.error(
            "is neither csv, json nor a template",
            "Give one of those, for example parameters: {template: model.nml}.");
      }
      return new SimulatorSpec.ParameterFile(
          SimulatorSpec.Form.valueOf(form.toUpperCase(Locale.ROOT)), "parameters." + form, null);
    }
    Location template =
        file.mentioned(setting.allow("template", "file").require("template", "model.nml").text());
    String name =
        setting.get("file").isGiven()
            ? inFolder(setting.get("file"))
            : template.fileName().replaceFirst("(?<=.)\\.(template|tmpl|tpl)$", "");
    return new SimulatorSpec.ParameterFile(SimulatorSpec.Form.TEMPLATE, name, template);
  }

  /** Members would overwrite each other's files anywhere but in their own folders. */
  private static String inFolder(Setting setting) {
    String name = setting.text().replaceFirst("^(\\./|\\{folder}/)+(?=.)", "");
    if (new Location("", name).isAbsolute()
        || name.contains("{study}")
        || Arrays.asList(name.split("/")).contains("..")) {
      throw setting.error(
          "is " + Text.quoted(name) + ", which is outside the member's folder",
          "Give a path relative to that folder, which is the model's working directory.");
    }
    return name;
  }

  private static Duration timeout(Setting setting) {
    String text = setting.text().toLowerCase(Locale.ROOT);
    text = CLOCK.matcher(text).replaceFirst("$1h$2m$3s").replaceFirst("^[\\d.]+$", "$0s");
    double seconds = 0;
    Matcher span = SPAN.matcher(text);
    for (; span.lookingAt(); span.region(span.end(), text.length())) {
      seconds += Double.parseDouble(span.group(1)) * seconds(span.group(2));
    }
    if (span.regionStart() < text.length() || seconds < 1e-3 || seconds > LONGEST_SECONDS) {
      throw setting.error(
          "is " + Text.quoted(setting.text()),
          "Give a time above zero and up to a year, such as 30s, 10m, 2h or 1h30m.");
    }
    return Duration.ofMillis(Math.round(seconds * 1000));
  }

  private static double seconds(String unit) {
    return switch (unit.charAt(0)) {
      case 'd' -> 86_400;
      case 'h' -> 3600;
      case 'm' -> unit.equals("ms") ? 1e-3 : 60;
      default -> 1;
    };
  }
}
