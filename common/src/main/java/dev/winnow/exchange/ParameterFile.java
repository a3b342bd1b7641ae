package dev.winnow.exchange;

import dev.winnow.base.InputException;
import dev.winnow.base.Lines;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.space.Parameter;
import dev.winnow.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads High-Tune's parameters, from its list of them or from the R that it makes of that list. */
final class ParameterFile {
  static final String GENERATED = "ModelParam.R";

  private static final String FORM = "Write each line as: name min max default linear|log.";
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eEdD][-+]?\\d+)?");
  private static final Pattern VECTOR = Pattern.compile("([\\w.]+) *(?:=|<-) *c\\((.*)\\)");
  private static final Pattern COUNT = Pattern.compile("NPARA *(?:=|<-) *(\\d{1,6})");

  private final Table.Source source;
  private final Location file;

  ParameterFile(Table.Source source, Location file) {
    this.source = source;
    this.file = file;
  }

  /** Returns whether a line has the form of a parameter's. High-Tune ignores any further words. */
  static boolean isEntry(String line) {
    List<String> words = words(line);
    return hasScale(words) && NUMBER.matcher(words.get(1)).matches();
  }

  private static boolean hasScale(List<String> words) {
    return words.size() >= 5 && words.get(4).matches("(?i)linear|log");
  }

  private static List<String> words(String line) {
    return Stream.of(line.replaceFirst("#.*", "").split("[\\s\\u00a0]+"))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  List<Parameter> read() {
    boolean generated = file.fileName().toLowerCase(Locale.ROOT).endsWith(".r");
    List<Parameter> parameters = new ArrayList<>();
    Map<String, List<String>> vectors = new HashMap<>();
    int count = Integer.MAX_VALUE;
    try (Lines lines = Lines.open(source.storage(), file, null)) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        String code = line.replaceFirst("#.*", "").strip();
        Matcher vector = VECTOR.matcher(code);
        Matcher stated = COUNT.matcher(code);
        if (generated && stated.matches()) {
          count = Integer.parseInt(stated.group(1));
        } else if (generated && vector.matches()) {
          vectors.put(vector.group(1), words(vector.group(2).replaceAll("[\"',]", " ")));
        } else if (!generated && !words(line).isEmpty()) {
          parameters.add(parameter(file + ", line " + lines.number(), words(line)));
        }
      }
    }
    if (generated) {
      // The R ends by cutting each vector to its first NPARA entries.
      fromVectors(vectors).stream().limit(count).forEach(parameters::add);
    }
    if (parameters.isEmpty()) {
      throw new InputException(file.toString(), "it lists no parameter.", FORM);
    }
    return parameters;
  }

  private List<Parameter> fromVectors(Map<String, List<String>> vectors) {
    List<List<String>> columns =
        Stream.of("names", "lows", "highs", "defaults")
            .map(name -> vectors.getOrDefault("param." + name, List.of()))
            .toList();
    List<String> logs = vectors.get("which.logs");
    if (logs == null
        || !logs.stream().allMatch(place -> place.matches("[1-9]\\d*"))
        || columns.stream().map(List::size).distinct().count() > 1) {
      throw new InputException(
          file.toString(),
          "it is not as param2R.sh writes it.",
          "Name the list of parameters with --parameters. " + FORM);
    }
    List<Parameter> parameters = new ArrayList<>();
    for (int p = 0; p < columns.get(0).size(); p++) {
      List<String> words = new ArrayList<>();
      for (List<String> column : columns) {
        words.add(column.get(p));
      }
      words.add(logs.contains(String.valueOf(p + 1)) ? "log" : "linear");
      parameters.add(parameter(file.toString(), words));
    }
    return parameters;
  }

  private Parameter parameter(String place, List<String> words) {
    if (!hasScale(words)) {
      throw new InputException(
          place, Text.quoted(String.join(" ", words)) + " is not a parameter.", FORM);
    }
    String name = words.get(0);
    double min = number(place, words.get(1));
    double max = number(place, words.get(2));
    double usual = number(place, words.get(3));
    boolean log = words.get(4).equalsIgnoreCase("log");
    String range = Text.exact(min) + " to " + Text.exact(max);
    if (min >= max || (log && min <= 0)) {
      throw new InputException(
          place,
          Text.format("%s has the %s range %s.", name, words.get(4), range),
          "Give a min below the max, and above zero on a log scale. " + FORM);
    }
    if (log && !words.get(4).equals("log")) {
      source
          .warnings()
          .warn(
              Text.format(
                  "%s: %s is given a log scale, though High-Tune takes %s for linear.",
                  place, name, words.get(4)));
    }
    if (usual < min || usual > max) {
      source
          .warnings()
          .warn(
              Text.format(
                  "%s: the default of %s is outside its range %s, and is left out. Check that the"
                      + " order is min, max, default.",
                  place, name, range));
      return new Parameter(name, min, max, log);
    }
    return new Parameter(name, min, max, log, usual, null);
  }

  private static double number(String place, String word) {
    double value =
        NUMBER.matcher(word).matches()
            ? Double.parseDouble(word.replaceAll("[dD]", "e"))
            : Double.NaN;
    if (!Double.isFinite(value)) {
      throw new InputException(place, Text.quoted(word) + " is not a number.", FORM);
    }
    return value;
  }
}
