package dev.winnow.metric;

import dev.winnow.base.Text;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.CalendarDate;
import dev.winnow.observation.Column;
import dev.winnow.study.Bins;
import dev.winnow.study.FirstReduction;
import dev.winnow.study.Grouping;
import dev.winnow.study.Recipe;
import dev.winnow.study.Recipe.Period;
import dev.winnow.study.Reduction;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * The label of each selected record.
 *
 * @param groups one for each label, in order of first appearance
 * @param of for each selected record, an index into {@code groups}
 */
record RecordGroups(List<Group> groups, int[] of) {
  private static final double DAY = 86_400;
  private static final List<String> SEASONS = List.of("DJF", "MAM", "JJA", "SON");
  private static final int DECEMBER = 12;

  /** A label, and the position of its first record. */
  record Group(GroupKey label, double lat, double lon) implements Serializable {}

  private record When(String period, String cycle, int year) {}

  static RecordGroups divide(Selection selection, Calendar calendar) {
    Recipe recipe = selection.recipe();
    FirstReduction first = recipe.first();
    IntFunction<GroupKey> inner = first == null ? null : innerKeys(selection, calendar, first);
    boolean smoothed = recipe.smooth() != null;
    IntFunction<String> sites = sites(selection, recipe.bySite() || smoothed);
    IntFunction<String> levels = smoothed ? levels(selection, Map.of()) : i -> "";
    IntFunction<String> bands = bands(selection, recipe.by());
    IntFunction<String> layers = layers(selection, recipe.by());
    IntFunction<When> times = times(selection, calendar, recipe.period(), recipe.reduction());
    double[] lats = selection.column(Column.LAT);
    double[] lons = selection.column(Column.LON);
    Map<GroupKey, Integer> known = new HashMap<>();
    List<Group> groups = new ArrayList<>();
    int[] of = new int[selection.size()];
    for (int i = 0; i < of.length; i++) {
      When when = times.apply(i);
      GroupKey label =
          new GroupKey(
              sites.apply(i),
              levels.apply(i),
              bands.apply(i),
              layers.apply(i),
              when.period(),
              when.cycle(),
              when.year(),
              selection.regions(i),
              inner == null ? null : inner.apply(i));
      of[i] = known.computeIfAbsent(label, key -> groups.size());
      if (of[i] == groups.size()) {
        groups.add(new Group(label, lats[i], lons[i]));
      }
    }
    return new RecordGroups(groups, of);
  }

  private static IntFunction<GroupKey> innerKeys(
      Selection selection, Calendar calendar, FirstReduction first) {
    IntFunction<String> sites = sites(selection, first.by().site());
    IntFunction<String> bands = bands(selection, first.by());
    IntFunction<String> layers = layers(selection, first.by());
    IntFunction<When> times = times(selection, calendar, first.by().period(), first.reduction());
    return i -> {
      When when = times.apply(i);
      return new GroupKey(
          sites.apply(i),
          "",
          bands.apply(i),
          layers.apply(i),
          when.period(),
          "",
          when.year(),
          List.of(),
          null);
    };
  }

  private static IntFunction<String> sites(Selection selection, boolean needed) {
    SiteNames names = new SiteNames(selection.records());
    return needed ? i -> names.of(selection.position(i)) : i -> "";
  }

  private static IntFunction<String> bands(Selection selection, Grouping by) {
    return Stream.of(Column.LAT, Column.LON)
        .filter(column -> by.bins().containsKey(column.key()))
        .map(column -> binned(selection, column, by.bins()))
        .reduce((lat, lon) -> i -> lat.apply(i) + " " + lon.apply(i))
        .orElse(i -> "");
  }

  private static IntFunction<String> layers(Selection selection, Grouping by) {
    return by.level() ? levels(selection, by.bins()) : i -> "";
  }

  private static IntFunction<String> levels(Selection selection, Map<String, Bins> bins) {
    return Profiles.VERTICAL.stream()
        .filter(column -> bins.containsKey(column.key()))
        .findFirst()
        .or(() -> Profiles.vertical(selection.recipe(), selection.records()))
        .map(column -> binned(selection, column, bins))
        .orElse(i -> "");
  }

  private static IntFunction<String> binned(
      Selection selection, Column column, Map<String, Bins> bins) {
    return BinNames.of(selection, column, bins.getOrDefault(column.key(), Bins.EACH_VALUE));
  }

  private static IntFunction<When> times(
      Selection selection, Calendar calendar, Period period, Reduction reduction) {
    Recipe recipe = selection.recipe();
    if (!recipe.needsTime()) {
      When always = new When("", "", 0);
      return i -> always;
    }
    double[] times = selection.column(Column.TIME);
    Map<Double, When> days = new HashMap<>();
    IntFunction<When> byDay =
        i ->
            days.computeIfAbsent(
                Math.floor(times[i] / DAY),
                day -> when(recipe, period, reduction, calendar.date(day * DAY)));
    return period == Period.INSTANT
        ? i -> new When(Double.toString(times[i]), "", byDay.apply(i).year())
        : byDay;
  }

  private static When when(Recipe recipe, Period period, Reduction reduction, CalendarDate date) {
    int year = date.year() + (date.month() > lastMonth(recipe, period) ? 1 : 0);
    String cycle =
        switch (period) {
          case ALL, YEAR, INSTANT -> "";
          case SEASON, SEASON_OF_YEAR -> SEASONS.get(date.month() % DECEMBER / 3);
          case MONTH, MONTH_OF_YEAR -> Text.format("%02d", date.month());
          case DAY -> Text.format("%02d-%02d", date.month(), date.day());
        };
    String dated = Text.format("%04d", year) + (cycle.isEmpty() ? "" : "-" + cycle);
    boolean yearMatters = recipe.interannual() || reduction.needsTime();
    return new When(period.isDated() ? dated : cycle, cycle, yearMatters ? year : 0);
  }

  /** Returns the month that ends a year, so that a winter is not cut in two. */
  private static int lastMonth(Recipe recipe, Period period) {
    if (period == Period.SEASON || period == Period.SEASON_OF_YEAR) {
      return DECEMBER - 1;
    }
    List<Integer> months = recipe.where().months();
    int last = DECEMBER;
    if (period == Period.ALL && months.contains(1) && months.size() < DECEMBER) {
      while (months.contains(last)) {
        last--;
      }
    }
    return last;
  }
}
