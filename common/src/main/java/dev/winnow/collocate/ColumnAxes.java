package dev.winnow.collocate;

import dev.winnow.base.Storage;
import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.Position;
import dev.winnow.cf.time.TimeAxis;
import dev.winnow.cf.vertical.Measure;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The axes of one variable of a member, for a caller that samples it in columns. */
public final class ColumnAxes {
  private final RecordTemplate template;

  /**
   * The cell that is nearest to a place.
   *
   * @param latStep how far its neighbours lie in latitude, or NaN if the grid does not say
   * @param lonStep the same in longitude
   */
  public record Cell(double lat, double lon, double latStep, double lonStep) {}

  /** Reads the headers, and refuses a variable that the member lacks. */
  public ColumnAxes(Storage storage, ObservationSet set, Member member) throws MemberFailure {
    new Collocator(storage, set, RecordFrame.ofPoints(null), RecordTemplate.PROBE)
        .requireVariables(List.of(member));
    template = RecordTemplate.of(storage, set, member);
  }

  /** Returns the variable's calendar and units. */
  public RecordFrame frame() {
    return new RecordFrame(template.frame().calendar(), template.frame().units(), null);
  }

  /** Returns its steps; none if it has no time. */
  public List<TimeAxis.Step> steps() {
    TimeAxis time = template.output().leading().time();
    return time == null ? List.of() : IntStream.range(0, time.size()).mapToObj(time::step).toList();
  }

  public boolean hasDepth() {
    MemberLevels levels = template.output().levels();
    return levels != null && levels.formula().measure() != Measure.PRESSURE;
  }

  /** Returns the cell nearest to a place, unless that lies outside the grid. */
  public Optional<Cell> cell(double lat, double lon) {
    Grid grid = template.output().leading().grid();
    return grid.stencil(new double[] {lat}, new double[] {lon}, true, Double.NaN)
        .filter(stencil -> stencil.count(0) > 0)
        .flatMap(
            stencil ->
                cell(
                    grid,
                    stencil.index(0, 0) / grid.columns(),
                    stencil.index(0, 0) % grid.columns()));
  }

  private static Optional<Cell> cell(Grid grid, int row, int column) {
    List<Position> around =
        Stream.of(
                new int[] {row - 1, column},
                new int[] {row + 1, column},
                new int[] {row, column - 1},
                new int[] {row, column + 1})
            .filter(
                at ->
                    grid.rows() > 1
                        && at[0] >= 0
                        && at[0] < grid.rows()
                        && grid.columns() > 1
                        && at[1] >= 0
                        && at[1] < grid.columns())
            .flatMap(at -> grid.centre(at[0], at[1]).stream())
            .toList();
    return grid.centre(row, column)
        .map(
            own ->
                new Cell(
                    own.lat(),
                    own.lon(),
                    around.stream()
                        .mapToDouble(one -> Math.abs(one.lat() - own.lat()))
                        .max()
                        .orElse(Double.NaN),
                    around.stream()
                        .mapToDouble(
                            one -> Math.abs(Math.IEEEremainder(one.lon() - own.lon(), 360)))
                        .max()
                        .orElse(Double.NaN)));
  }

  /**
   * Returns the depths of the levels in some cells at the first step, each from the surface down.
   */
  public double[][] depths(List<Cell> cells) throws MemberFailure {
    MemberLevels levels = Objects.requireNonNull(template.output().levels());
    TimeAxis.Step first = steps().get(0);
    Map<Column, double[]> columns = new EnumMap<>(Column.class);
    columns.put(Column.LAT, cells.stream().mapToDouble(Cell::lat).toArray());
    columns.put(Column.LON, cells.stream().mapToDouble(Cell::lon).toArray());
    columns.put(
        Column.TIME,
        cells.stream().mapToDouble(cell -> (first.start() + first.end()) / 2).toArray());
    Records tops =
        new Records(
            LongStream.rangeClosed(1, cells.size()).toArray(),
            Collections.nCopies(cells.size(), "").toArray(String[]::new),
            columns);
    double[] all = template.positions(levels, frame(), tops);
    Measure measure = levels.formula().measure();
    return IntStream.range(0, cells.size())
        .mapToObj(
            c ->
                Arrays.stream(all, c * levels.count(), (c + 1) * levels.count())
                    .filter(Double::isFinite)
                    .map(z -> Measure.DEPTH.from(measure, z, cells.get(c).lat()))
                    .sorted()
                    .toArray())
        .toArray(double[][]::new);
  }
}
