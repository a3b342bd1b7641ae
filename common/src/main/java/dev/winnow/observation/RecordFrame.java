package dev.winnow.observation;

import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.Position;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.Climatology;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The calendar, units, grid and cell method that all the records of an observation file share.
 *
 * @param calendar the calendar of its times
 * @param units the units of its values, where they are known
 * @param cells for a gridded field, where its records lie
 * @param method what the file says that each value is of its interval
 * @param climatology the years over which its values are means, if they are
 * @param oneStep whether it is its set's only file, and has one time step
 * @param unplaced whether it is a field with no horizontal position and no site
 */
public record RecordFrame(
    Calendar calendar,
    @Nullable String units,
    @Nullable Cells cells,
    CellMethod method,
    @Nullable Climatology climatology,
    boolean oneStep,
    boolean unplaced)
    implements Serializable {
  /** Makes the frame of a file that is no climatology, and whose records have their own places. */
  public RecordFrame(
      Calendar calendar, @Nullable String units, @Nullable Cells cells, CellMethod method) {
    this(calendar, units, cells, method, null, false, false);
  }

  public RecordFrame withUnits(@Nullable String other) {
    return new RecordFrame(calendar, other, cells, method, climatology, oneStep, unplaced);
  }

  public RecordFrame with(Climatology other) {
    return new RecordFrame(calendar, units, cells, method, other, oneStep, unplaced);
  }

  /** Returns the frame of these records once they are no longer the cells of a grid. */
  public RecordFrame asPoints() {
    return new RecordFrame(calendar, units, null, method, climatology, oneStep, unplaced);
  }

  /** Makes the frame of a file that does not say what its values are of their intervals. */
  public RecordFrame(Calendar calendar, @Nullable String units, @Nullable Cells cells) {
    this(calendar, units, cells, CellMethod.UNSTATED);
  }

  /** Returns the frame of a table of instants. */
  public static RecordFrame ofPoints(@Nullable String units) {
    return new RecordFrame(Calendar.PROLEPTIC_GREGORIAN, units, null);
  }

  /**
   * The grid of a field, and how its record numbers run over it.
   *
   * @param first the number of some record in the first cell, no later than any other
   * @param rowStride how far apart the numbers of neighbouring rows are
   * @param columnStride how far apart the numbers of neighbouring columns are
   */
  public record Cells(Grid grid, long first, long rowStride, long columnStride)
      implements Serializable {
    int row(long record) {
      return (int) ((record - first) / rowStride % grid.rows());
    }

    int column(long record) {
      return (int) ((record - first) / columnStride % grid.columns());
    }

    Optional<Position> centre(long record) {
      return grid.centre(row(record), column(record));
    }

    double area(long record) {
      return grid.area(row(record), column(record));
    }

    /** Returns the cell that holds the record with this number. */
    public int cell(long record) {
      return row(record) * grid.columns() + column(record);
    }
  }
}
