package dev.winnow.collocate;

import dev.winnow.cf.stencil.Bracket;
import dev.winnow.cf.units.Conversion;
import dev.winnow.cf.vertical.Columns;
import dev.winnow.cf.vertical.Formula;
import dev.winnow.cf.vertical.Measure;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The pressures, heights or depths of one member's levels.
 *
 * @param name their dimension
 * @param terms the formula's inputs
 * @param conversions for each term, that of each part
 * @param layers what the terms have at each point: the levels, or the faces around them
 * @param observed what the records give
 * @param extent the least and greatest position in a lone level, or nothing
 * @param holdsEdges whether the outermost levels reach half a layer outward
 */
record MemberLevels(
    String name,
    int count,
    Formula formula,
    List<Series> terms,
    List<List<Conversion>> conversions,
    Layers layers,
    Measure observed,
    List<Double> extent,
    boolean holdsEdges) {

  static Column column(Measure measure) {
    return switch (measure) {
      case PRESSURE, SEA_PRESSURE -> Column.PRESSURE;
      case HEIGHT -> Column.HEIGHT;
      case DEPTH -> Column.DEPTH;
    };
  }

  /** Reads the levels at a run's points. */
  Placed read(OpenFiles files, ReadBatch batch, Records records, SlabReader reader)
      throws MemberFailure {
    double[][] inputs = new double[terms.size()][];
    for (int t = 0; t < inputs.length; t++) {
      inputs[t] = reader.read(files, terms.get(t), batch, layers, conversions.get(t));
    }
    double[] coordinates = formula.rule().positions(inputs, layers.size());
    Columns columns = new Columns(formula.measure(), coordinates, layers.size());
    if (!columns.areOrdered()) {
      throw new MemberFailure(
          "the " + formula.measure().key() + " of its levels along " + name + " is out of order");
    }
    return new Placed(
        layers.size() > count ? columns.between(formula.shares()) : columns,
        records.column(column(observed)),
        observed,
        formula.measure() == Measure.SEA_PRESSURE && records.has(Column.LAT)
            ? records.column(Column.LAT)
            : null,
        extent,
        holdsEdges);
  }

  /**
   * The levels at a run's points, and the records' positions.
   *
   * @param observed what the positions measure
   * @param latitudes the records', where they bear on their positions
   */
  record Placed(
      Columns columns,
      double[] positions,
      Measure observed,
      double @Nullable [] latitudes,
      List<Double> extent,
      boolean holdsEdges) {
    /** Returns the levels around a record at a point, or null if it lies outside them. */
    @Nullable Bracket locate(int record, int point) {
      double latitude = latitudes == null ? Double.NaN : latitudes[record];
      double position = columns.measure().from(observed, positions[record], latitude);
      boolean within = !extent.isEmpty() && position >= extent.get(0) && position <= extent.get(1);
      Bracket around = within ? Bracket.at(0) : columns.locate(point, position);
      return around == null && holdsEdges ? edge(point, position) : around;
    }

    private @Nullable Bracket edge(int point, double position) {
      int last = columns.levels() - 1;
      if (last > 0 && reaches(point, 0, 1, position)) {
        return Bracket.at(0);
      }
      return last > 0 && reaches(point, last, last - 1, position) ? Bracket.at(last) : null;
    }

    private boolean reaches(int point, int outer, int inner, double position) {
      return Math.abs(position - at(point, outer))
          <= Math.abs(at(point, inner) - at(point, outer)) / 2;
    }

    /** Returns where a level lies at a point. */
    double at(int point, int level) {
      return columns.coordinates()[point * columns.levels() + level];
    }
  }
}
