package dev.winnow.table;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.TablePath;
import dev.winnow.base.Text;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.file.formats.ArrayFormats;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * A table in a NetCDF file. It is one variable of members × columns, whose columns are named by a
 * coordinate; or else a variable for each column, all along one dimension.
 */
record ArrayRows(String headerPlace, List<String> names, List<List<?>> columns, Numbers numbers)
    implements RowSource {
  private static final String ID = "member";

  static boolean isOne(Storage storage, Location location) {
    Optional<StoredFile> file = storage.find(location);
    try {
      return file.isPresent() && ArrayFormats.holdsArrays(storage, file.get());
    } catch (IOException e) {
      // The reader of text will say why it cannot be read.
      return false;
    }
  }

  static ArrayRows read(Table.Source source, TablePath path, Collection<String> expected) {
    try (DataFile file =
        ArrayFormats.open(source.storage(), source.storage().find(path.files()).orElseThrow())) {
      Map<String, List<?>> columns = new LinkedHashMap<>();
      Optional<Variable> matrix = matrix(file, path.sheet());
      String rows =
          matrix.isPresent()
              ? addMatrix(file, matrix.get(), expected, columns)
              : addVectors(file, expected, columns);
      Optional<Variable> ids =
          labels(file, rows)
              .or(
                  () ->
                      Optional.ofNullable(file.variables().get(rows))
                          .filter(one -> isAlong(one, rows)));
      if (ids.isPresent() && !columns.containsKey(ID)) {
        columns.remove(ids.get().name());
        columns.put(ID, cells(file, ids.get()));
      }
      return new ArrayRows(
          file.name() + matrix.map(one -> ", variable " + one.name()).orElse(""),
          List.copyOf(columns.keySet()),
          List.copyOf(columns.values()),
          new Numbers(source.format(), List.of()));
    } catch (IOException e) {
      throw new InputException(
          path.files().toString(), e.getMessage() + ".", "Replace it with a sound copy.");
    }
  }

  /**
   * Returns the named variable, or else the only one that could be a table. Ranges have two rows.
   */
  private static Optional<Variable> matrix(DataFile file, String name) {
    List<Variable> tables =
        file.variables().values().stream()
            .filter(one -> one.rank() == 2 && one.type().isNumber())
            .filter(one -> one.dimensions().stream().anyMatch(d -> labels(file, d).isPresent()))
            .toList();
    List<Variable> found =
        tables.stream()
            .filter(
                one ->
                    name.isEmpty()
                        ? IntStream.of(0, 1)
                            .anyMatch(
                                d ->
                                    one.shape()[d] > 2
                                        && labels(file, one.dimensions().get(1 - d)).isPresent())
                        : one.equals(file.variables().get(name)))
            .toList();
    if (found.size() > 1 || (found.isEmpty() && !name.isEmpty())) {
      List<String> names = tables.stream().map(Variable::name).toList();
      throw new InputException(
          file.name(),
          (name.isEmpty()
                  ? "several variables could be the table"
                  : name + " is not a variable of two dimensions, with names along one")
              + (names.isEmpty() ? "." : ". Those that are: " + Text.list(names) + "."),
          "Name one, as {path: FILE, variable: NAME} in a study or FILE#NAME on the command line.");
    }
    return found.stream().findFirst();
  }

  /** Adds a column for each name, and returns the dimension of the rows. */
  private static String addMatrix(
      DataFile file, Variable matrix, Collection<String> expected, Map<String, List<?>> columns)
      throws IOException {
    List<List<String>> names = new ArrayList<>();
    for (String dimension : matrix.dimensions()) {
      Optional<Variable> labels = labels(file, dimension);
      names.add(
          labels.isEmpty()
              ? List.of()
              : file.strings(labels.get()).stream().map(String::strip).toList());
    }
    int across =
        names.get(1).isEmpty() || names.get(0).stream().anyMatch(expected::contains) ? 0 : 1;
    double[] values = file.values(matrix);
    int width = matrix.shape()[1];
    for (int c = 0; c < matrix.shape()[across]; c++) {
      int column = c;
      List<Object> cells =
          IntStream.range(0, matrix.shape()[1 - across])
              .mapToObj(r -> cell(values[across == 1 ? r * width + column : column * width + r]))
              .toList();
      if (columns.put(names.get(across).get(c), cells) != null) {
        throw new IOException(
            "two columns of " + matrix.name() + " are named " + names.get(across).get(c));
      }
    }
    return matrix.dimensions().get(1 - across);
  }

  /**
   * Adds the variables along the dimension that most of those expected, or most of all, lie along.
   */
  private static String addVectors(
      DataFile file, Collection<String> expected, Map<String, List<?>> columns) throws IOException {
    Map<String, Long> votes = new LinkedHashMap<>();
    for (Variable one : file.variables().values()) {
      if (one.rank() == 1 && one.type().isNumber()) {
        votes.merge(
            one.dimensions().get(0),
            expected.contains(one.name()) ? (long) file.variables().size() : 1,
            Long::sum);
      }
    }
    if (votes.isEmpty()) {
      throw new InputException(
          file.name(),
          "it holds no table.",
          "Give it a variable of members × parameters, with the parameters' names in a"
              + " coordinate.");
    }
    String rows = Collections.max(votes.entrySet(), Map.Entry.comparingByValue()).getKey();
    for (Variable one : file.variables().values()) {
      if (isAlong(one, rows)) {
        columns.put(one.name(), cells(file, one));
      }
    }
    return rows;
  }

  /** Returns the text along a dimension, preferring its own coordinate. */
  private static Optional<Variable> labels(DataFile file, String dimension) {
    return file.variables().values().stream()
        .filter(one -> !one.type().isNumber() && isAlong(one, dimension))
        .min(Comparator.comparing(one -> !one.name().equals(dimension)));
  }

  private static boolean isAlong(Variable one, String dimension) {
    return one.type() != Variable.Type.OTHER
        && one.rank() == (one.type() == Variable.Type.CHAR ? 2 : 1)
        && one.dimensions().get(0).equals(dimension);
  }

  private static List<?> cells(DataFile file, Variable variable) throws IOException {
    return variable.type().isNumber()
        ? Arrays.stream(file.values(variable)).mapToObj(ArrayRows::cell).toList()
        : file.strings(variable).stream().map(String::strip).toList();
  }

  private static Object cell(double value) {
    return Double.isNaN(value) ? "" : value;
  }

  @Override
  public String place(long number) {
    return headerPlace + ", row " + number;
  }

  @Override
  public List<String> preamble() {
    return List.of();
  }

  @Override
  public boolean forEachWhile(BiPredicate<Long, List<?>> action) {
    return IntStream.range(0, columns.get(0).size())
        .allMatch(r -> action.test(r + 1L, columns.stream().map(column -> column.get(r)).toList()));
  }
}
