package dev.winnow.metric;

import dev.winnow.base.Text;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.CalendarDate;
import dev.winnow.observation.Column;
import dev.winnow.study.Recipe;
import dev.winnow.study.Recipe.Period;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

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

  /** The digits that a float holds, so that a level has one name in files of either precision. */
  private static final int LEVEL_DIGITS = 7;

  /** A label, and the position of its first record. */
  record Group(GroupKey label, double lat, double lon) implements Serializable {}

  private record When(String period, String cycle, int year) {}

  static RecordGroups divide(Selection selection, Calendar calendar) {
    Recipe recipe = selection.recipe();
    boolean sited = recipe.bySite() || recipe.smooth() != null;
    SiteNames sites = new SiteNames(selection.records());
    IntFunction<String> levels = levels(selection);
    IntFunction<When> times = times(selection, calendar);
    double[] lats = selection.column(Column.LAT);
    double[] lons = selection.column(Column.LON);
    Map<GroupKey, Integer> known = new HashMap<>();
    List<Group> groups = new ArrayList<>();
    int[] of = new int[selection.size()];
    for (int i = 0; i < of.length; i++) {
      When when = times.apply(i);
      GroupKey label =
          new GroupKey(
              sited ? sites.of(selection.position(i)) : "",
              levels.apply(i),
              when.period(),
              when.cycle(),
              when.year(),
              selection.regions(i));
      of[i] = known.computeIfAbsent(label, key -> groups.size());
      if (of[i] == groups.size()) {
        groups.add(new Group(label, lats[i], lons[i]));
      }
    }
    return new RecordGroups(groups, of);
  }

  private static IntFunction<String> levels(Selection selection) {
    Recipe recipe = selection.recipe();
    Optional<Column> vertical = Profiles.vertical(recipe, selection.records());
    if (vertical.isEmpty() || !(recipe.by().level() || recipe.smooth() != null)) {
      return i -> "";
    }
    boolean pressure = vertical.get() == Column.PRESSURE;
    double[] levels = selection.column(vertical.get());
    Map<Double, String> names = new HashMap<>();
    return i ->
        names.computeIfAbsent(
            levels[i],
            level ->
                Text.rounded(pressure ? level / 100 : level, LEVEL_DIGITS)
                    + (pressure ? "hPa" : "m"));
  }

  private static IntFunction<When> times(Selection selection, Calendar calendar) {
    Recipe recipe = selection.recipe();
    if (!recipe.needsTime()) {
      When always = new When("", "", 0);
      return i -> always;
    }
    double[] times = selection.column(Column.TIME);
    Map<Double, When> days = new HashMap<>();
    return i ->
        days.computeIfAbsent(
            Math.floor(times[i] / DAY), day -> when(recipe, calendar.date(day * DAY)));
  }

  private static When when(Recipe recipe, CalendarDate date) {
    Period period = recipe.period();
    int year = date.year() + (date.month() > lastMonth(recipe) ? 1 : 0);
    String cycle =
        switch (period) {
          case ALL, YEAR -> "";
          case SEASON, SEASON_OF_YEAR -> SEASONS.get(date.month() % DECEMBER / 3);
          case MONTH, MONTH_OF_YEAR -> Text.format("%02d", date.month());
          case DAY -> Text.format("%02d-%02d", date.month(), date.day());
        };
    String dated = Text.format("%04d", year) + (cycle.isEmpty() ? "" : "-" + cycle);
    boolean yearMatters = recipe.interannual() || recipe.reduction().needsTime();
    return new When(period.isDated() ? dated : cycle, cycle, yearMatters ? year : 0);
  }

  /** Returns the month that ends a year, so that a winter is not cut in two. */
  private static int lastMonth(Recipe recipe) {
    if (recipe.period() == Period.SEASON || recipe.period() == Period.SEASON_OF_YEAR) {
      return DECEMBER - 1;
    }
    List<Integer> months = recipe.where().months();
    int last = DECEMBER;
    if (recipe.period() == Period.ALL && months.contains(1) && months.size() < DECEMBER) {
      while (months.contains(last)) {
        last--;
      }
    }
    return last;
  }
}
