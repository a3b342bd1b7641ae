package dev.winnow.collocate;

import dev.winnow.base.Storage;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.MovingGrid;
import dev.winnow.cf.grid.Position;
import dev.winnow.cf.grid.SingleCell;
import dev.winnow.cf.grid.ZonalGrid;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.TimeAxis;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * One member's cells, steps and levels as records. They are numbered with the levels running
 * fastest and the steps slowest; a profile is the records of one cell at one step.
 */
record RecordTemplate(Storage storage, ObservationSet set, Member member, MemberOutput output) {
  /** No records, but every column, so that whatever times and levels a member has are found. */
  static final Records PROBE = probe();

  /** What members must share to have the same records. */
  record Layout(Grid grid, int steps, int levels) {}

  static RecordTemplate of(Storage storage, ObservationSet set, Member member)
      throws MemberFailure {
    try (OpenFiles files = new OpenFiles(storage, set.reading().format())) {
      MemberOutput output =
          MemberOutput.of(files, new Headers(files, member, set, true), set, PROBE);
      return new RecordTemplate(storage, set, member, output);
    }
  }

  private static Records probe() {
    Map<Column, double[]> columns = new EnumMap<>(Column.class);
    Stream.of(Column.values()).forEach(column -> columns.put(column, new double[0]));
    return new Records(new long[0], new String[0], columns);
  }

  Layout layout() {
    TimeAxis time = output.leading().time();
    return new Layout(grid(), time == null ? 1 : time.size(), levels());
  }

  RecordFrame frame() {
    TimeAxis time = output.leading().time();
    return new RecordFrame(
        time == null ? Calendar.PROLEPTIC_GREGORIAN : time.calendar(),
        new UnitRule(set, set.units()).ofValues(output.variables()),
        new RecordFrame.Cells(grid(), 1, (long) grid().columns() * levels(), levels()));
  }

  int blocks() {
    return Math.toIntExact((profiles() - 1) / profilesPerBlock() + 1);
  }

  Records block(int index) throws MemberFailure {
    long first = (long) index * profilesPerBlock();
    long end = Math.min(profiles(), first + profilesPerBlock());
    long[] numbers = LongStream.rangeClosed(first * levels() + 1, end * levels()).toArray();
    MemberLevels levels = output.levels();
    Map<Column, double[]> columns = coordinates(numbers);
    if (levels != null) {
      long[] tops = LongStream.range(first, end).map(profile -> profile * levels() + 1).toArray();
      columns.put(
          MemberLevels.column(levels.formula().measure()),
          positions(levels, frame(), unnamed(tops, coordinates(tops))));
    }
    return unnamed(numbers, columns);
  }

  private static Records unnamed(long[] numbers, Map<Column, double[]> columns) {
    String[] sites = new String[numbers.length];
    Arrays.fill(sites, "");
    return new Records(numbers, sites, columns);
  }

  /** Returns the columns that are the same all through a profile. */
  private Map<Column, double[]> coordinates(long[] numbers) {
    Map<Column, double[]> columns = new EnumMap<>(Column.class);
    TimeAxis time = output.leading().time();
    for (int r = 0; r < numbers.length; r++) {
      long profile = (numbers[r] - 1) / levels();
      int step = (int) (profile / cells());
      int cell = (int) (profile % cells());
      Draft draft = new Draft(columns, numbers.length, r);
      place(draft, step, cell / grid().columns(), cell % grid().columns());
      if (time != null) {
        date(draft, time.step(step));
      }
    }
    return columns;
  }

  private void place(Draft draft, int step, int row, int column) {
    Grid grid =
        grid() instanceof MovingGrid moving
            ? moving.steps().get(output.leading().index(step))
            : grid();
    Optional<Position> centre = grid.centre(row, column);
    if (centre.isPresent()) {
      draft.set(Column.LAT, centre.get().lat());
      draft.set(Column.LON, centre.get().lon());
    }
    if (grid instanceof ZonalGrid zonal) {
      draft.set(Column.LAT, zonal.latitude(row));
    }
    if (!(grid instanceof SingleCell)) {
      draft.set(Column.AREA, grid.area(row, column));
    }
  }

  private static void date(Draft draft, TimeAxis.Step step) {
    draft.set(Column.TIME, (step.start() + step.end()) / 2);
    if (step.end() > step.start()) {
      draft.set(Column.START, step.start());
      draft.set(Column.END, step.end());
    }
  }

  /** Returns where each level lies, given a record for each profile. */
  double[] positions(MemberLevels levels, RecordFrame frame, Records profiles)
      throws MemberFailure {
    double[] positions = unknown(profiles.size() * levels());
    try (OpenFiles files = new OpenFiles(storage, set.reading().format())) {
      for (ReadBatch batch :
          new ReadPlanner(set, frame, profiles, 2 * Slab.LIMIT, false).nearest(output)) {
        MemberLevels.Placed placed =
            levels.read(files, batch, profiles, new SlabReader(Slab.LIMIT));
        for (int sample = 0; sample < batch.samples(); sample++) {
          for (int level = 0; level < levels(); level++) {
            positions[batch.record(sample) * levels() + level] =
                placed.at(batch.point(sample), level);
          }
        }
      }
    }
    return positions;
  }

  private static double[] unknown(int size) {
    double[] values = new double[size];
    Arrays.fill(values, Double.NaN);
    return values;
  }

  private Grid grid() {
    return output.leading().grid();
  }

  private int cells() {
    return grid().rows() * grid().columns();
  }

  private int levels() {
    MemberLevels levels = output.levels();
    return levels == null ? 1 : levels.count();
  }

  private long profiles() {
    return (long) layout().steps() * cells();
  }

  private int profilesPerBlock() {
    return Math.max(1, Records.BLOCK / levels());
  }

  /** One record of a block, which gains a column when any record has a value for it. */
  private record Draft(Map<Column, double[]> columns, int size, int index) {
    void set(Column column, double value) {
      columns.computeIfAbsent(column, key -> unknown(size))[index] = value;
    }
  }
}
