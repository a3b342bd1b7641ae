package dev.winnow.metric;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.space.Space;
import dev.winnow.table.Design;
import dev.winnow.table.IdColumn;
import dev.winnow.table.Row;
import dev.winnow.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A wave's metrics that were computed elsewhere: a wide table with a column per metric, or a long
 * one with the columns {@code member,metric,site,part,value}.
 */
public final class Results {
  private static final Pattern FIRST_OF_A_SERIES = Pattern.compile("(\\p{L}\\D*)0*([01])");

  private final Table.Source source;
  private final Table table;
  private final Design design;
  private final OptionalInt idColumn;
  private final Map<String, Integer> rowOfId = new HashMap<>();
  private final Set<String> strangers = new LinkedHashSet<>();
  private final Set<String> metricsSeen = new LinkedHashSet<>();
  private final SortedMap<OutputId, Cells> cells = new TreeMap<>();
  private int rows;
  private boolean hasMemberZero;

  private record Cells(double[] values, BitSet given) {}

  /** Reads these metrics where the table has them; with none named, all of a long table's. */
  public Results(
      Table.Source source, Location file, Design design, Space space, Collection<String> metrics) {
    List<String> expected = new ArrayList<>(List.of("metric", "site", "part", "value"));
    expected.addAll(Design.ID_COLUMNS);
    expected.addAll(space.names());
    expected.addAll(metrics);
    this.source = source;
    this.table = source.open(file, expected);
    this.design = design;
    boolean isLong = table.find("metric").isPresent() && table.find("value").isPresent();
    OptionalInt usual = Design.ids(table, space);
    if (usual.isPresent()) {
      indexIds(design.ids());
    }
    this.idColumn = usual.isPresent() ? usual : otherIds(space, isLong, metrics);
    if (!isLong && !design.idsGiven() && idColumn.isPresent()) {
      joinSerialNames(idColumn.getAsInt());
    }
    if (isLong) {
      readLong(metrics);
    } else {
      readWide(metrics);
    }
    if (!strangers.isEmpty()) {
      reportStrangers();
    }
  }

  /**
   * Finds ids under another heading, or in row labels. They meet the design's column of the same
   * heading if it has one, since a design may label its rows in several ways. Labels that only
   * count the rows may have been reset, so they name no member.
   */
  private OptionalInt otherIds(Space space, boolean isLong, Collection<String> metrics) {
    List<IdColumn> candidates =
        IdColumn.candidates(table, space).stream()
            .filter(own -> !own.onlyCounts())
            .filter(own -> isLong ? !own.isRowLabels() : own.identifiesRows())
            .toList();
    List<IdColumn> designs =
        candidates.isEmpty()
            ? List.of()
            : IdColumn.candidates(Design.open(source, design.file(), space), space).stream()
                .filter(IdColumn::identifiesRows)
                .filter(twin -> !twin.isRowLabels() || !design.idsGiven() || isOfIds(twin))
                .toList();
    for (IdColumn own : candidates) {
      Optional<IdColumn> twin = own.among(designs);
      if (twin.isPresent()) {
        indexIds(twin.get().ids());
        return OptionalInt.of(own.column());
      }
    }
    indexIds(design.ids());
    Optional<IdColumn> own =
        candidates.stream().filter(one -> !metrics.contains(one.heading())).findFirst();
    if (own.isPresent() && own.get().isRowLabels() && !mayBeIds(own.get().ids())) {
      throw table.noColumn("member", "Its row labels are not the ids of " + design.file() + ".");
    }
    return own.stream().mapToInt(IdColumn::column).findFirst();
  }

  /**
   * Names such as P000, P001 and so on show that a table has not been sorted, so its rows are those
   * of a design with no ids. The last may be missing, unless the series starts at 1, when member 0
   * might be.
   */
  private void joinSerialNames(int column) {
    List<String> names = new ArrayList<>();
    table.forEach(row -> names.add(row.text(column)));
    Matcher first = FIRST_OF_A_SERIES.matcher(names.isEmpty() ? "" : names.get(0));
    if (names.size() > design.size() || !first.matches() || rowOfId.containsKey(names.get(0))) {
      return;
    }
    int start = Integer.parseInt(first.group(2));
    if ((start == 0 || names.size() == design.size())
        && IntStream.range(0, names.size())
            .allMatch(
                m -> names.get(m).matches(Pattern.quote(first.group(1)) + "0*" + (start + m)))) {
      IntStream.range(0, names.size()).forEach(m -> rowOfId.put(names.get(m), m));
      source
          .warnings()
          .warn(
              Text.format(
                  "%s has no ids, so its rows are taken to be members %s to %s of %s, in that"
                      + " order. If they are not, give it a member column.",
                  design.file(), names.get(0), names.get(names.size() - 1), table.file()));
    }
  }

  private boolean isOfIds(IdColumn column) {
    return column.ids().equals(design.ids());
  }

  /** Some of a design's numbers may be what is left of labels that counted from 0. */
  private boolean mayBeIds(List<String> labels) {
    return rowOfId.keySet().containsAll(labels)
        && (labels.size() == design.size() || labels.stream().noneMatch(id -> id.matches("\\d+")));
  }

  /** A spreadsheet turns the id 007 into 7, so that matches too unless it is another's own id. */
  private void indexIds(List<String> ids) {
    for (int m = 0; m < ids.size(); m++) {
      rowOfId.merge(Design.unpadded(ids.get(m)), m, (one, other) -> -1);
    }
    for (int m = 0; m < ids.size(); m++) {
      rowOfId.put(ids.get(m), m);
    }
  }

  private void readWide(Collection<String> metrics) {
    if (idColumn.isEmpty() && design.idsGiven()) {
      throw table.noColumn("member", "Add it, with the ids of " + design.file() + ".");
    }
    metricsSeen.addAll(table.names());
    Map<OutputId, Integer> columns = new LinkedHashMap<>();
    for (String metric : metrics) {
      table.find(metric).ifPresent(column -> columns.put(new OutputId(metric, "", ""), column));
    }
    table.forEach(
        row -> {
          int member = member(row);
          columns.forEach((id, column) -> put(id, member, row, column));
        });
    if (idColumn.isEmpty() && rows != design.size()) {
      throw new InputException(
          table.file().toString(),
          Text.format(
              "it has %s and no id column, but %s has %d.",
              Text.count(rows, "row"), design.file(), design.size()),
          "Add a member column, or give it a row for each row of the design.");
    }
  }

  private void readLong(Collection<String> metrics) {
    if (idColumn.isEmpty()) {
      throw table.noColumn("member", "A table with metric and value columns needs one.");
    }
    int metricColumn = table.require("metric", "");
    int value = table.require("value", "");
    OptionalInt site = table.find("site");
    OptionalInt part = table.find("part");
    MetricNames names = new MetricNames(metrics);
    table.forEach(
        row -> {
          metricsSeen.add(row.text(metricColumn));
          String metric = names.known(row.text(metricColumn));
          if (metrics.isEmpty() || metrics.contains(metric)) {
            put(new OutputId(metric, row.text(site), row.text(part)), member(row), row, value);
          }
        });
  }

  /** Returns the design's row for this one, or -1 if the design lacks the member. */
  private int member(Row row) {
    rows++;
    String id = idColumn.isPresent() ? Design.id(row, idColumn.getAsInt()) : String.valueOf(rows);
    int member = rowOfId.getOrDefault(id, rowOfId.getOrDefault(Design.unpadded(id), -1));
    if (member < 0) {
      strangers.add(id);
    } else {
      hasMemberZero |= Design.unpadded(id).equals("0");
    }
    return member;
  }

  private void put(OutputId id, int member, Row row, int column) {
    Cells output = cells.computeIfAbsent(id, key -> emptyCells());
    if (member < 0) {
      return;
    }
    if (output.given().get(member)) {
      throw row.error(
          Text.format("member %s already has a value for %s.", design.ids().get(member), id),
          "Remove one of the two rows.");
    }
    double value = row.value(column);
    output.given().set(member);
    output.values()[member] = Double.isFinite(value) ? value : Double.NaN;
  }

  private Cells emptyCells() {
    double[] values = new double[design.size()];
    Arrays.fill(values, Double.NaN);
    return new Cells(values, new BitSet());
  }

  private void reportStrangers() {
    String problem =
        Text.format("these members are not in %s: %s.", design.file(), Text.list(strangers));
    if (!design.idsGiven()) {
      // Ids that count from 0 would otherwise each meet their neighbour's parameters.
      throw new InputException(
          table.file().toString(),
          problem,
          "The design has no id column, so its members are numbered from 1. Add a member column.");
    }
    if (Design.countFromZero(design.ids())
        && !hasMemberZero
        && strangers.stream().map(Design::unpadded).allMatch(("" + design.size())::equals)) {
      throw new InputException(
          table.file().toString(),
          problem,
          "The design counts from 0 and this table seems to count from 1. Give both the same ids.");
    }
    source.warnings().warn(table.file() + ": " + problem + " Their rows are ignored.");
  }

  /** Returns the outputs in order, each with a value or NaN for every row of the design. */
  public List<Output> outputs() {
    return cells.entrySet().stream()
        .map(entry -> new Output(entry.getKey(), entry.getValue().values(), Double.NaN))
        .toList();
  }

  /** Returns the error for a metric that the study names and this table lacks. */
  public InputException lacks(String metric, String remedy) {
    return new InputException(
        table.place(),
        Text.format("there is no %s. The table has %s.", metric, Text.list(metricsSeen)),
        Text.suggestion(metric, metricsSeen) + remedy);
  }

  public Location file() {
    return table.file();
  }
}
