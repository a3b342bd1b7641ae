package dev.winnow.cf.field;

import dev.winnow.base.InputException;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.SingleCell;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.Stamp;
import dev.winnow.cf.time.TimeSteps;
import dev.winnow.expression.Expression;
import dev.winnow.study.Sampling;
import java.io.IOException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A variable of one file, with the role of each of its dimensions: time, level, grid or other. It
 * outlives the open file.
 *
 * @param time its time coordinate, which may be a scalar
 * @param positions the variables that place its cells, as a phrase for the user; or empty
 */
public record Field(
    Variable variable,
    Grid grid,
    SiteLabels sites,
    Layout layout,
    @Nullable Variable time,
    String positions) {

  /**
   * Where each part lies among the variable's dimensions, or -1 where it has none.
   *
   * @param face the faces of a cubed sphere, whose rows follow one another in the grid
   */
  public record Layout(int member, int step, int face, int row, int column) {
    boolean uses(int dimension) {
      return parts().anyMatch(part -> part == dimension);
    }

    boolean isAmbiguous() {
      return parts().distinct().count() < parts().count();
    }

    private IntStream parts() {
      return IntStream.of(member, step, face, row, column).filter(part -> part >= 0);
    }
  }

  /**
   * What a study says of a variable, in place of its file.
   *
   * @param gridFile another file to look in for its coordinates
   */
  public record Hints(
      Sampling sampling, @Nullable DataFile gridFile, @Nullable Calendar calendar) {}

  /** Works out the dimensions of a variable, which may have {@link #otherDimensions()}. */
  public static Field of(
      DataFile file, Variable variable, @Nullable String memberDimension, Hints hints)
      throws IOException {
    requireNumbers(file, variable);
    Set<String> taken = new HashSet<>(hints.sampling().select().keySet());
    Optional.ofNullable(memberDimension).ifPresent(taken::add);
    Sampling.Model model = hints.sampling().model();
    CoordinateSearch search =
        new CoordinateSearch(file, variable, model.horizontal(), hints.gridFile());
    Horizontal horizontal = new GridReader(search).horizontal();
    if (horizontal.grid().equals(new SingleCell())) {
      horizontal = SiteLabels.unplaced(file, variable, taken).orElse(horizontal);
    }
    Expression weight = model.weight();
    Grid grid = weight == null ? horizontal.grid() : Patches.weigh(search, horizontal, weight);
    Variable time = new Times(file, variable, hints.calendar()).coordinate(taken).orElse(null);
    int member = memberDimension == null ? -1 : variable.dimensions().indexOf(memberDimension);
    int step = new Coordinates(file, variable).position(time);
    Layout layout =
        new Layout(member, step, horizontal.face(), horizontal.row(), horizontal.column());
    requireSound(place(file, variable), layout, grid);
    SiteLabels sites = SiteLabels.of(file, variable, horizontal);
    return new Field(variable, grid, sites, layout, time, horizontal.positions());
  }

  /** Returns another variable on this one's grid and times, whichever of the dimensions it has. */
  public Field beside(DataFile file, Variable other) {
    requireNumbers(file, other);
    IntUnaryOperator find =
        d -> d < 0 ? -1 : other.dimensions().indexOf(variable.dimensions().get(d));
    Layout shared =
        new Layout(
            find.applyAsInt(layout.member()),
            find.applyAsInt(layout.step()),
            find.applyAsInt(layout.face()),
            find.applyAsInt(layout.row()),
            find.applyAsInt(layout.column()));
    return new Field(other, grid, sites, shared, time, positions);
  }

  /** Returns the same variable on other cells. */
  public Field at(Grid cells, SiteLabels names) {
    return new Field(variable, cells, names, layout, time, positions);
  }

  /** Returns where the dimensions lie that are not members, time or the grid's. */
  public int[] otherDimensions() {
    return IntStream.range(0, variable.rank()).filter(d -> !layout.uses(d)).toArray();
  }

  /** Returns its units, if the file gives them. */
  public @Nullable String units() {
    String units = variable.text("units");
    return units.isEmpty() ? null : units;
  }

  /** Returns how many time steps it has; one if it has no time. */
  public int steps() {
    return layout.step() < 0 ? 1 : variable.shape()[layout.step()];
  }

  /** Returns how many of the grid's rows one face has: all of them, but for a cubed sphere. */
  public int rowsInFace() {
    return layout.face() < 0 ? grid.rows() : grid.rows() / variable.shape()[layout.face()];
  }

  /** Reads its times, if it has any. They are decoded only when they are needed. */
  public Optional<TimeSteps> times(DataFile file, Hints hints) throws IOException {
    if (time == null) {
      return Optional.empty();
    }
    String stamp = hints.sampling().model().steps().stamp();
    Stamp stated = stamp == null ? null : Stamp.valueOf(stamp.toUpperCase(Locale.ROOT));
    return Optional.of(
        new StepReader(new Times(file, variable, hints.calendar()), time, stated).read());
  }

  /** Returns why its latitude and longitude axes may not be its cells' true positions, if so. */
  public Optional<String> whyNominal(DataFile file, Hints hints) {
    Map<String, String> named = hints.sampling().model().horizontal();
    return new CoordinateSearch(file, variable, named, hints.gridFile()).whyNominal();
  }

  /** Returns whether it has a dimension of time for which the file gives no times. */
  public boolean lacksTimes(DataFile file) {
    return time == null
        && variable.dimensions().stream().anyMatch(new Coordinates(file, variable)::isTime);
  }

  private static void requireNumbers(DataFile file, Variable variable) {
    if (!variable.type().isNumber()) {
      throw new InputException(
          place(file, variable), "it does not hold numbers.", "Name a numeric variable.");
    }
  }

  private static void requireSound(String place, Layout layout, Grid grid) {
    if (layout.isAmbiguous()) {
      throw new InputException(
          place,
          "one of its dimensions stands for two of member, time, row and column.",
          "Correct the wave's member_dimension, or give each coordinate its own dimension.");
    }
    if ((long) grid.rows() * grid.columns() > Integer.MAX_VALUE) {
      throw new InputException(
          place, "it lies on " + grid + ", of over 2 billion cells.", "Cut out the region needed.");
    }
  }

  private static String place(DataFile file, Variable variable) {
    return file.name() + ", variable " + variable.name();
  }
}
