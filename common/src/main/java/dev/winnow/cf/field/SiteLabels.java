package dev.winnow.cf.field;

import dev.winnow.base.Text;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.UnstructuredGrid;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The names that a model's file gives its sites.
 *
 * @param names one for each of the grid's cells; none if the file names no sites
 * @param numbers whether they are numbers, which may be no more than a count of the sites
 */
public record SiteLabels(List<String> names, boolean numbers) {
  public static final SiteLabels NONE = new SiteLabels(List.of(), false);

  private static final Pattern USUAL_NAME =
      Pattern.compile("(?i)(.*/)?(site|station|stn|tower|location)s?(_?(id|name|code)s?)?");

  /** Reads the names along a grid's one dimension, or that of its one cell. */
  static SiteLabels of(DataFile file, Variable variable, Horizontal horizontal) throws IOException {
    Grid grid = horizontal.grid();
    if (grid.rows() > 1) {
      return NONE;
    }
    String dimension =
        horizontal.column() < 0 ? "" : variable.dimensions().get(horizontal.column());
    Optional<Variable> labels =
        candidates(file, variable)
            .filter(
                one ->
                    grid.columns() == 1
                        ? one.size() == 1
                        : one.dimensions().equals(List.of(dimension)))
            .findFirst();
    if (labels.isEmpty()) {
      return NONE;
    }
    Variable stored = file.variables().getOrDefault(labels.get().name(), labels.get());
    return stored.type().isNumber()
        ? new SiteLabels(Arrays.stream(file.values(stored)).mapToObj(Text::exact).toList(), true)
        : new SiteLabels(file.strings(stored).stream().map(String::strip).toList(), false);
  }

  /** Returns the sites of a variable that names them and gives no positions. */
  static Optional<Horizontal> unplaced(DataFile file, Variable variable, Set<String> taken) {
    return candidates(file, variable)
        .filter(one -> one.rank() == 1 && one.size() > 1)
        .map(one -> one.dimensions().get(0))
        .filter(name -> !taken.contains(name) && !new Coordinates(file, variable).isTime(name))
        .map(variable.dimensions()::indexOf)
        .findFirst()
        .map(
            column -> {
              double[] unknown = new double[variable.shape()[column]];
              Arrays.fill(unknown, Double.NaN);
              return new Horizontal(UnstructuredGrid.sites(unknown, unknown), -1, column);
            });
  }

  /** Returns what may name a variable's sites, text before numbers. */
  private static Stream<Variable> candidates(DataFile file, Variable variable) {
    return file.variables().values().stream()
        .filter(one -> one.type() != Variable.Type.OTHER)
        .map(TimeSearch::asSeries)
        .filter(one -> one.rank() < 2 && variable.dimensions().containsAll(one.dimensions()))
        .filter(one -> isIdentifier(one) || (TimeSearch.isText(one) && isNamedAsSites(one)))
        .sorted(
            Comparator.comparing((Variable one) -> one.type().isNumber())
                .thenComparing(one -> !isIdentifier(one))
                // Beside a station's name, its location is a description.
                .thenComparing(one -> one.name().matches("(?i).*locations?")));
  }

  private static boolean isIdentifier(Variable one) {
    return one.text("cf_role").equalsIgnoreCase("timeseries_id");
  }

  private static boolean isNamedAsSites(Variable one) {
    return USUAL_NAME.matcher(one.name()).matches()
        || one.text("standard_name").matches("(platform|station)_(name|id)")
        || (one.name().matches("(?i)(name|id|code)s?")
            && one.dimensions().stream().anyMatch(USUAL_NAME.asMatchPredicate()));
  }
}
