package dev.winnow.collocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.InputException;
import dev.winnow.cf.time.Stamp;
import dev.winnow.fixture.Sketch;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import ucar.ma2.DataType;

/**
 * One field, written in many equivalent ways, gives one answer or a refusal that names a key; with
 * that key it gives the answer. The field is linear in latitude and longitude and constant over
 * each step, so the answer is in closed form. Dates are counted here, apart from the code under
 * test.
 */
class EncodingsTest {
  private static final int ENCODINGS = 200;
  private static final int STEPS = 6;
  private static final double[][] PLACES = {{12, -15}, {-3, 8}, {25, 19}};

  @TempDir Path folder;

  private enum Period {
    MONTH,
    DAY,
    THREE_HOURS
  }

  private enum Bounds {
    DECLARED,
    UNREFERENCED,
    MISNAMED,
    ENDING_EARLY,
    TWO_VARIABLES,
    NAMED_BUT_ABSENT,
    NONE
  }

  private enum Packing {
    DOUBLES,
    FLOATS,
    SHORTS
  }

  /** A way of writing the field, whose steps start with 2004, a leap year, or with its March. */
  private record Encoding(
      Period period,
      String calendar,
      int epochYear,
      String timeUnit,
      boolean floatTimes,
      Stamp stamp,
      Bounds bounds,
      boolean declaresMeans,
      List<String> order,
      boolean southward,
      boolean from360,
      boolean celsius,
      Packing packing,
      int stepsInFile) {

    static Encoding draw(Random random) {
      List<String> order = new ArrayList<>(List.of("time", "lat", "lon"));
      Collections.shuffle(order, random);
      return new Encoding(
          pick(random, Period.values()),
          pick(
              random,
              "standard",
              "proleptic_gregorian",
              "noleap",
              "365_day",
              "360_day",
              "THIRTY_DAY_MONTHS",
              "all_leap"),
          pick(random, 2004, 2001, 1980),
          pick(random, "days", "hours", "seconds"),
          random.nextBoolean(),
          pick(random, Stamp.START, Stamp.MIDDLE, Stamp.END),
          pick(random, Bounds.values()),
          random.nextBoolean(),
          order,
          random.nextBoolean(),
          random.nextBoolean(),
          random.nextBoolean(),
          pick(random, Packing.values()),
          pick(random, 1, 2, 3, STEPS));
    }

    int daysIn(int year, int month) {
      if (calendar.matches("360.*|THIRTY.*")) {
        return 30;
      }
      return Month.of(month)
          .length(
              calendar.equals("all_leap") || (calendar.matches("s.*|p.*") && Year.isLeap(year)));
    }

    /** Returns the days from the epoch to the start of a step. */
    double edge(int step) {
      int months = 12 * (2004 - epochYear) + (period == Period.MONTH ? step : 2);
      int days = IntStream.range(0, months).map(m -> daysIn(epochYear + m / 12, m % 12 + 1)).sum();
      return days + (period == Period.MONTH ? 0 : period == Period.DAY ? step : step / 8.0);
    }

    double counted(double days) {
      return days * Map.of("days", 1, "hours", 24, "seconds", 86_400).get(timeUnit);
    }

    double bound(int step, int side) {
      double early = period == Period.MONTH ? 1 : period == Period.DAY ? 1 / 24.0 : 1 / 96.0;
      return counted(edge(step + side) - (bounds == Bounds.ENDING_EARLY ? side * early : 0));
    }

    boolean hasBounds() {
      return bounds != Bounds.NONE && bounds != Bounds.NAMED_BUT_ABSENT;
    }
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... options) {
    return options[random.nextInt(options.length)];
  }

  private static double kelvin(int step, double lat, double lon) {
    return 270 + step * step + lat / 4 + lon / 8;
  }

  @Test
  void everyEncodingGivesOneAnswerOrNamesTheKeyThatDoes() throws Exception {
    Random random = new Random(14);
    int direct = 0;
    for (int e = 0; e < ENCODINGS; e++) {
      Encoding encoding = Encoding.draw(random);
      OneMember model = new OneMember(folder.resolve("" + e));
      for (int first = 0; first < STEPS; first += encoding.stepsInFile()) {
        // The files' names are in no order of time.
        write(model.file("_" + (STEPS - first)), encoding, first);
      }
      String asked = askedFor(model, encoding);
      String settings = "units: K";
      if (asked.isEmpty()) {
        direct++;
      } else {
        assertThat(asked).as("%s", encoding).contains("observations.o.model.stamp");
        assertThat(encoding.hasBounds()).as("%s: %s", encoding, asked).isFalse();
        settings += ", model: {stamp: " + encoding.stamp().key() + "}";
      }
      assertThat(collocate(model, encoding.period(), settings))
          .as("%s", encoding)
          .containsExactly(
              IntStream.range(0, STEPS)
                  .mapToDouble(step -> kelvin(step, PLACES[step % 3][0], PLACES[step % 3][1]))
                  .toArray(),
              within(1e-4));
    }
    assertThat(direct).isBetween(ENCODINGS * 2 / 3, ENCODINGS - 1);
  }

  /** Returns what the study with no further key is refused or warned with, if anything. */
  private static String askedFor(OneMember model, Encoding encoding) throws MemberFailure {
    try {
      collocate(model, encoding.period(), "units: K");
      // Nothing tells such a file from one of snapshots, which is ordinary and only warned of.
      boolean bare =
          !encoding.hasBounds() && !encoding.declaresMeans() && encoding.period() != Period.MONTH;
      assertThat(model.warnings).as("%s", encoding).hasSize(bare ? 1 : 0);
      return String.join("", model.warnings);
    } catch (InputException refusal) {
      return refusal.getMessage();
    }
  }

  /** The records are the steps' own periods, in the Gregorian calendar. */
  private static double[] collocate(OneMember model, Period period, String settings)
      throws MemberFailure {
    IntFunction<LocalDateTime> edge =
        step ->
            switch (period) {
              case MONTH -> LocalDateTime.of(2004, 1 + step, 1, 0, 0);
              case DAY -> LocalDateTime.of(2004, 3, 1 + step, 0, 0);
              case THREE_HOURS -> LocalDateTime.of(2004, 3, 1, 3 * step, 0);
            };
    String[] rows =
        IntStream.range(0, STEPS)
            .mapToObj(
                s ->
                    edge.apply(s)
                        + ","
                        + edge.apply(s + 1)
                        + ","
                        + PLACES[s % 3][0]
                        + ","
                        + PLACES[s % 3][1])
            .toArray(String[]::new);
    return model.at(settings, "start,end,lat,lon", rows);
  }

  private static void write(Sketch file, Encoding how, int first) throws Exception {
    double[] lats = how.southward() ? new double[] {30, 10, -10} : new double[] {-10, 10, 30};
    double[] lons = {-20, 0, 20};
    file.axis("lat", "degrees_north", lats)
        .axis("lon", "degrees_east", how.from360() ? new double[] {340, 0, 20} : lons);
    writeTimes(file, how, first);
    double zero = how.celsius() ? 273.15 : 0;
    // Every value is a multiple of 1/4 above 250 K, so packing loses nothing.
    boolean packed = how.packing() == Packing.SHORTS;
    double scale = packed ? 0.25 / (1 + first) : 1;
    double offset = packed ? 250 - zero : 0;
    List<String> order = how.order();
    file.variable(
            "v",
            packed
                ? DataType.SHORT
                : how.packing() == Packing.FLOATS ? DataType.FLOAT : DataType.DOUBLE,
            String.join(" ", order),
            at -> {
              int step = first + at[order.indexOf("time")];
              double value =
                  kelvin(step, lats[at[order.indexOf("lat")]], lons[at[order.indexOf("lon")]])
                      - zero;
              return packed ? Math.rint((value - offset) / scale) : value;
            })
        .with("units", how.celsius() ? "degC" : "K")
        .with("cell_methods", how.declaresMeans() ? "time: mean" : "");
    if (packed) {
      file.with("scale_factor", scale).with("add_offset", offset);
    }
    file.write();
  }

  private static void writeTimes(Sketch file, Encoding how, int first) {
    DataType type = how.floatTimes() ? DataType.FLOAT : DataType.DOUBLE;
    String units = how.timeUnit() + " since " + how.epochYear() + "-01-01";
    double share = how.stamp().share();
    file.dimension("time", how.stepsInFile())
        .dimension("two", 2)
        .variable(
            "time",
            type,
            "time",
            at ->
                how.counted(
                    (1 - share) * how.edge(first + at[0]) + share * how.edge(first + at[0] + 1)))
        .with("units", units)
        .with("calendar", how.calendar());
    if (!Set.of(Bounds.UNREFERENCED, Bounds.TWO_VARIABLES, Bounds.NONE).contains(how.bounds())) {
      file.with("bounds", how.bounds() == Bounds.MISNAMED ? "time_bounds" : "time_bnds");
    }
    if (how.bounds() == Bounds.TWO_VARIABLES) {
      file.variable("average_T1", type, "time", at -> how.bound(first + at[0], 0))
          .with("units", units)
          .variable("average_T2", type, "time", at -> how.bound(first + at[0], 1))
          .with("units", units);
    } else if (how.hasBounds()) {
      file.variable("time_bnds", type, "time two", at -> how.bound(first + at[0], at[1]));
    }
  }
}
