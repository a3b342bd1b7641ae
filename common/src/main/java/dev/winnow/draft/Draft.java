package dev.winnow.draft;

import static dev.winnow.study.read.YamlText.scalar;

import dev.winnow.base.FileFinder;
import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.StoredFile;
import dev.winnow.base.TablePath;
import dev.winnow.base.Text;
import dev.winnow.collocate.Collocator;
import dev.winnow.collocate.Ensemble;
import dev.winnow.collocate.Member;
import dev.winnow.collocate.MemberFailure;
import dev.winnow.metric.Results;
import dev.winnow.observation.ObservationFiles;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.study.ModelOutput;
import dev.winnow.table.Design;
import dev.winnow.table.IdColumn;
import dev.winnow.table.Row;
import dev.winnow.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the study file that {@code winnow init} drafts. Each guess that it makes stands beside a
 * comment that says so.
 */
public final class Draft {
  private static final Space NO_PARAMETERS = new Space(List.of(), List.of());

  private final Table.Source source;
  private final Location study;
  private final Design design;
  private final List<Parameter> parameters = new ArrayList<>();

  /** For each column that repeats an earlier one, that one's name. */
  private final Map<String, String> copies = new HashMap<>();

  /** Reads the design, for a study that will be saved at this location. */
  public Draft(Table.Source source, Location study, Location designFile) {
    this.source = source;
    this.study = study;
    this.design = Design.read(source, designFile, NO_PARAMETERS, study);
    Table table = source.open(designFile, Design.ID_COLUMNS);
    Set<Integer> ids = ids(table);
    Map<List<Double>, String> firsts = new HashMap<>();
    for (int c = 0; c < table.names().size(); c++) {
      double[] values = numbers(table, c, Row::number);
      if (varies(values) && !ids.contains(c) && !table.names().get(c).isEmpty()) {
        String name = table.names().get(c);
        String first = firsts.putIfAbsent(Arrays.stream(values).boxed().toList(), name);
        parameters.add(ParameterGuess.of(name, values));
        Optional.ofNullable(first).ifPresent(other -> copies.put(name, other));
      }
    }
    if (parameters.isEmpty()) {
      throw new InputException(
          table.place(),
          "no column has numbers that vary.",
          "Give a table with a column for each parameter.");
    }
  }

  private static Set<Integer> ids(Table table) {
    Set<Integer> ids = new HashSet<>();
    Design.ids(table, NO_PARAMETERS).ifPresent(ids::add);
    IdColumn.candidates(table, NO_PARAMETERS).forEach(other -> ids.add(other.column()));
    return ids;
  }

  private static boolean varies(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).distinct().count() > 1;
  }

  /** Returns a column's numbers, or none if any cell is not one. */
  private static double[] numbers(Table table, int column, ToDoubleBiFunction<Row, Integer> cell) {
    List<Double> values = new ArrayList<>();
    try {
      table.forEach(row -> values.add(cell.applyAsDouble(row, column)));
    } catch (InputException notNumbers) {
      values.clear();
    }
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Returns a study whose metrics are columns of the design. */
  public String ofTable() {
    return opening()
        + Text.format(
            """
            # Move each column that is a result from parameters to here, with its observed value and error:
            metrics:
            #  NAME: {target: 2.5, error: {observation: 0.1, discrepancy: 0.2}}

            waves:
              - design: %s
            """,
            path(design.file()))
        + closing();
  }

  /** Returns a study whose metrics are in a table of their own, and perhaps their targets too. */
  public String ofResults(Location results, @Nullable Location targets) {
    return opening()
        + (targets == null
            ? """
            # Give each metric that is observed a target and its errors; the others are only forecast:
            #  NAME: {target: 2.5, error: {observation: 0.1, discrepancy: 0.2}}
            """
            : Text.format(
                """
                targets: %s

                # The targets' sd is their only error. Add others, as in NAME: {error: {discrepancy: 10%%}}.
                """,
                path(targets)))
        + "metrics:\n"
        + metrics(results).stream()
            .map(name -> "  " + scalar(name) + ": {}\n")
            .collect(Collectors.joining())
        + Text.format(
            "\nwaves:\n  - design: %s\n    results: %s\n", path(design.file()), path(results))
        + closing();
  }

  /** Returns the metrics of a table that vary among the members, leaving out ids and parameters. */
  private List<String> metrics(Location results) {
    Space space = new Space(parameters, List.of());
    Table table = source.open(results, Design.ID_COLUMNS);
    List<String> columns = new ArrayList<>();
    if (table.find("metric").isEmpty() || table.find("value").isEmpty()) {
      Set<Integer> others = ids(table);
      space.names().forEach(name -> table.find(name).ifPresent(others::add));
      IntStream.range(0, table.names().size())
          .filter(
              c ->
                  !others.contains(c)
                      && !table.names().get(c).isEmpty()
                      && varies(numbers(table, c, Row::value)))
          .forEach(c -> columns.add(table.names().get(c)));
      if (columns.isEmpty()) {
        throw new InputException(
            table.place(),
            "no column has results that vary.",
            "Give a table with a column for each metric.");
      }
    }
    // Reading them all refuses, now, a table whose rows cannot be joined to the design's.
    List<String> found =
        new Results(source, results, design, space, columns)
            .outputs().stream().map(output -> output.id().metric()).distinct().toList();
    return columns.isEmpty() ? found : columns;
  }

  /** Returns a study that compares the members' output with observations. */
  public String ofOutput(ModelOutput output, Location observations) {
    Map<String, List<String>> streams = new LinkedHashMap<>();
    output
        .streams()
        .forEach(
            (name, pattern) ->
                streams.put(
                    name,
                    required(
                        variables(new ModelOutput(pattern, output.memberDimension())), pattern)));
    List<StoredFile> files = new FileFinder(source.storage()).files(observations);
    if (files.isEmpty()) {
      throw source.storage().cannotOpen(observations);
    }
    List<String> variables = streams.values().stream().flatMap(List::stream).distinct().toList();
    List<String> values =
        required(
            ObservationFiles.candidates(source, files.get(0), TablePath.of(observations)),
            observations);
    Pair pair =
        values.stream()
            .flatMap(value -> variables.stream().map(variable -> new Pair(value, variable)))
            .min(Comparator.comparingInt(Pair::difference))
            .orElseThrow();
    String dimension = output.memberDimension();
    return opening()
        + Text.format(
            """
            observations:
              observed:
                path: %s
                # %s The observations have: %s
                value: %s
                # The model has: %s
                variable: %s%s
                # Values are converted only if both sides have units. For the observations: units: g m-2 d-1
                # For a file with no positions or in local time: lat: 41.6, lon: -83.3, utc_offset: -5

            metrics:
              mean:
                of: observed
                by: [site]      # also day, month or year; without it, one output for all the records
                reduce: mean    # or sum, min, max, rmsd, {eof: {modes: 3}}
                # A placeholder: the result depends on these errors. Each is one standard deviation.
                error: {observation: 10%%, discrepancy: 10%%}

            waves:
              - design: %s
                output:%s
            """,
            path(observations),
            pair.difference() < 2
                ? "Check this pair, which was matched by name."
                : "No names match, so choose this pair yourself.",
            comment(values),
            scalar(pair.value()),
            comment(variables),
            scalar(
                pair.variable().matches("[A-Za-z_]\\w*")
                    ? pair.variable()
                    : "`" + pair.variable() + "`"),
            from(streams, pair.variable()),
            path(design.file()),
            output.streams().entrySet().stream()
                .map(
                    one ->
                        (one.getKey().isEmpty() ? " " : "\n      " + one.getKey() + ": ")
                            + path(one.getValue()))
                .collect(Collectors.joining()))
        + (dimension == null ? "" : "    member_dimension: " + scalar(dimension) + "\n")
        + closing();
  }

  /** Returns the lines that choose among streams: the first that has the variable. */
  private static String from(Map<String, List<String>> streams, String variable) {
    List<String> having =
        streams.keySet().stream()
            .filter(name -> streams.getOrDefault(name, List.of()).contains(variable))
            .toList();
    if (streams.size() == 1) {
      return "";
    }
    return "\n    from: "
        + having.get(0)
        + (having.size() == 1
            ? ""
            : Text.format(
                "    # Check this: %s has it too. A difference is %s.%s - %1$s.%3$s",
                having.get(1), having.get(0), comment(List.of(variable))));
  }

  private List<String> variables(ModelOutput output) {
    Ensemble ensemble = Ensemble.find(source.storage(), output, design.ids(), design.idsGiven());
    if (ensemble.members().isEmpty()) {
      throw new InputException(
          output.pattern().toString(),
          "no member has any output: " + ensemble.missing().values().iterator().next() + ".",
          "Correct --output, and put it in quotes so that the shell leaves it alone.");
    }
    String failure = "";
    for (Member member : ensemble.members()) {
      try {
        return Collocator.variables(source.storage(), member);
      } catch (MemberFailure e) {
        failure = String.valueOf(e.getMessage());
      }
    }
    throw new InputException(
        output.pattern().toString(),
        "no member can be read: " + failure + ".",
        "Correct --output.");
  }

  private record Pair(String value, String variable) {
    int difference() {
      String one = value.toLowerCase(Locale.ROOT);
      String other = variable.toLowerCase(Locale.ROOT);
      boolean sharesAWord =
          Stream.of(one.split("[^a-z0-9]+"))
              .anyMatch(
                  word -> word.length() > 1 && List.of(other.split("[^a-z0-9]+")).contains(word));
      return one.equals(other) ? 0 : sharesAWord ? 1 : 2;
    }
  }

  private static List<String> required(List<String> names, Location file) {
    if (names.isEmpty()) {
      throw new InputException(
          file.toString(),
          "it has nothing but coordinates.",
          "Give a file with values to compare.");
    }
    return names;
  }

  private String opening() {
    return Text.format(
        """
        # A draft by winnow init. Paths are relative to this file.
        seed: 1

        # The ranges and scales are guessed from the %s. Put in those that the design was drawn
        # from, and remove any column that is not a parameter.
        parameters:
        %s
        """,
        Text.count(design.size(), "member"),
        parameters.stream().map(this::entry).collect(Collectors.joining()));
  }

  private String entry(Parameter one) {
    String other = copies.get(one.name());
    String keys =
        other != null
            ? "same_as: " + scalar(other)
            : Text.format(
                "min: %s, max: %s%s",
                Text.exact(one.min()), Text.exact(one.max()), one.log() ? ", scale: log" : "");
    return "  " + scalar(one.name()) + ": {" + keys + "}\n";
  }

  private static String closing() {
    return """

    match:
      candidates: 1000000
      risk: 5%    # the chance of ruling out the truth in each wave; it sets the cutoff
    """;
  }

  private String path(Location location) {
    Location folder = study.mentioned("");
    if (location.isAbsolute() || !folder.path().startsWith("/")) {
      return scalar(location.path());
    }
    return scalar(
        Path.of(folder.path())
            .normalize()
            .relativize(Path.of(location.path()).normalize())
            .toString());
  }

  private static String comment(List<String> names) {
    return Text.list(names).replaceAll("\\R|\\p{Cntrl}", " ");
  }
}
