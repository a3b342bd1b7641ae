package dev.winnow.table;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A table of parameter vectors.
 *
 * @param file where it was read from
 * @param ids each row's id: its id column, or else its number from 1
 * @param idsGiven whether the table has an id column
 * @param values a row of physical values for each id, in the order of the space's parameters
 * @param idDoubt what to say, after the file's name, if the ids must meet those of other files;
 *     empty if they are certain
 */
public record Design(
    Location file, List<String> ids, boolean idsGiven, double[][] values, String idDoubt) {
  /** The usual names of the id column, in order of preference. {@link IdColumn} finds others. */
  public static final List<String> ID_COLUMNS = List.of("member", "id", "run");

  /** Describes a design whose ids are certain. */
  public Design(Location file, List<String> ids, boolean idsGiven, double[][] values) {
    this(file, ids, idsGiven, values, "");
  }

  /** Reads the design of members that the user ran, whose ids must differ. */
  public static Design read(Table.Source source, Location file, Space space, Location study) {
    Table table = open(source, file, space);
    OptionalInt usual = ids(table, space);
    if (usual.isPresent()) {
      return read(table, usual, space, study, "member");
    }
    List<IdColumn> others =
        IdColumn.candidates(table, space).stream()
            .filter(column -> column.identifiesRows() && !column.onlyCounts())
            .toList();
    Design design = read(table, IdColumn.first(others), space, study, "member");
    return new Design(file, design.ids, design.idsGiven, design.values, IdColumn.doubt(others));
  }

  /**
   * Reads a design that Winnow runs. Its ids name the folders of stored runs and meet no other
   * table, so only a column with a usual name gives them.
   */
  public static Design toRun(Table.Source source, Location file, Space space, Location study) {
    Table table = open(source, file, space);
    return read(table, ids(table, space), space, study, "member");
  }

  /** Reads points to predict at. They are numbered from 1, whatever other columns there are. */
  public static Design points(Table.Source source, Location file, Space space, Location study) {
    return read(open(source, file, space), OptionalInt.empty(), space, study, "point");
  }

  /** Finds an id column with a usual name; a parameter that has such a name is not one. */
  public static OptionalInt ids(Table table, Space space) {
    return table.findAny(
        ID_COLUMNS.stream()
            .filter(id -> space.names().stream().noneMatch(id::equalsIgnoreCase))
            .toList());
  }

  /** Returns a row's id. A whole number that was saved as {@code 7.0} is 7. */
  public static String id(Row row, int column) {
    if (row.text(column).isEmpty()) {
      throw row.error(column, "so the row names no member", "Fill it in, or remove the row.");
    }
    return row.text(column).replaceFirst("^(\\d+)[.,]0+(?:[eE]\\+0+)?$", "$1");
  }

  /** Drops a number's leading zeros, which spreadsheets remove and file names add. */
  public static String unpadded(String id) {
    return id.replaceFirst("^0+(?=\\d+$)", "");
  }

  /** Returns whether some ids are 0, 1, 2 and so on, in any order. */
  public static boolean countFromZero(Collection<String> ids) {
    Set<String> numbers = ids.stream().map(Design::unpadded).collect(Collectors.toSet());
    return IntStream.range(0, ids.size()).allMatch(n -> numbers.contains(String.valueOf(n)));
  }

  /** Opens a table that has the parameters' columns. */
  public static Table open(Table.Source source, Location file, Space space) {
    List<String> expected = new ArrayList<>(ID_COLUMNS);
    expected.addAll(space.names());
    return source.open(file, expected);
  }

  private static Design read(
      Table table, OptionalInt idColumn, Space space, Location study, String noun) {
    int[] columns = columns(table, space, study);
    List<String> ids = new ArrayList<>();
    List<double[]> values = new ArrayList<>();
    Map<String, Long> lines = new HashMap<>();
    table.forEach(
        row -> {
          idColumn.ifPresent(row::refuseTotal);
          String id =
              idColumn.isPresent() ? id(row, idColumn.getAsInt()) : String.valueOf(ids.size() + 1);
          Long earlier = lines.put(id, row.line());
          if (earlier != null) {
            throw row.error(
                Text.format("member %s is also on line %d.", id, earlier),
                "Give each member an id of its own.");
          }
          double[] vector = new double[columns.length];
          for (int p = 0; p < vector.length; p++) {
            Parameter one = space.parameters().get(p);
            vector[p] =
                columns[p] < 0
                    ? Objects.requireNonNullElse(one.fixed(), Double.NaN)
                    : value(row, columns[p], one, study, noun + " " + id);
          }
          tie(row, space, vector, study);
          ids.add(id);
          values.add(vector);
        });
    if (ids.isEmpty()) {
      throw new InputException(
          table.place(), "the table has no rows.", "Add a row for each " + noun + ".");
    }
    return new Design(
        table.file(), List.copyOf(ids), idColumn.isPresent(), values.toArray(double[][]::new));
  }

  private static int[] columns(Table table, Space space, Location study) {
    int[] columns = new int[space.parameters().size()];
    Map<Integer, String> taken = new HashMap<>();
    for (int p = 0; p < columns.length; p++) {
      String name = space.names().get(p);
      if (!space.parameters().get(p).tuned() && table.find(name).isEmpty()) {
        columns[p] = -1;
        continue;
      }
      String remedy =
          Text.format(
              "Add the column, or correct parameters.%s in %s. If the wave did not vary it, give it"
                  + " a default and list the others in the wave's vary.",
              name, study);
      columns[p] = table.require(name, remedy);
      String other = taken.put(columns[p], name);
      if (other != null) {
        throw new InputException(
            table.place(), "one column stands for both " + other + " and " + name + ".", remedy);
      }
    }
    return columns;
  }

  /** Gives each tied parameter the other's value, which its own column, if any, must have too. */
  private static void tie(Row row, Space space, double[] values, Location study) {
    for (int p = 0; p < values.length; p++) {
      Parameter one = space.parameters().get(p);
      String name = one.sameAs();
      if (name != null) {
        double other = values[space.names().indexOf(name)];
        if (!Double.isNaN(values[p]) && !one.agree(values[p], other)) {
          throw row.error(
              Text.format(
                  "%s is %s, but it is the same as %s, which is %s.",
                  one.name(), one.text(values[p]), name, one.text(other)),
              Text.format("Give parameters.%s a range of its own in %s.", one.name(), study));
        }
        values[p] = other;
      }
    }
  }

  private static double value(
      Row row, int column, Parameter parameter, Location study, String who) {
    double value = parameter.unordered() ? parameter.valueOf(row.text(column)) : row.number(column);
    if (parameter.admits(value)) {
      return value;
    }
    String mend =
        parameter.max() == parameter.min()
            ? "Give a range to"
            : parameter.unordered() ? "Add the choice to" : "Widen";
    throw row.error(
        parameter.objection(parameter.unordered() ? Text.quoted(row.text(column)) : value),
        Text.format(
            "%s parameters.%s in %s, or remove %s.",
            parameter.integer() && value != Math.rint(value) ? "Take integer from" : mend,
            parameter.name(),
            study,
            who));
  }

  /** Returns the rows of these members, in the design's order. */
  public int[] rowsOf(Collection<String> members) {
    Set<String> wanted = Set.copyOf(members);
    return IntStream.range(0, size()).filter(row -> wanted.contains(ids.get(row))).toArray();
  }

  /** Returns whether the parameter at a place has one value in every row. */
  public boolean isConstant(int place) {
    return Arrays.stream(values).allMatch(row -> row[place] == values[0][place]);
  }

  /** Returns the number of rows. */
  public int size() {
    return ids.size();
  }
}
