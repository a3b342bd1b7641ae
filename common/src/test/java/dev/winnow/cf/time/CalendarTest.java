package dev.winnow.cf.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.LocalDate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class CalendarTest {
  @ParameterizedTest
  @CsvFileSource(resources = "/calendars/cftime.csv", numLinesToSkip = 1)
  void decodesTimesAsCftimeDoes(String name, String units, double value, String date) {
    Calendar calendar = Calendar.named(name);
    assertThat(calendar.date(TimeUnits.parse(units, calendar).seconds(value))).hasToString(date);
  }

  /** The first seven are from cftime's num2date; the others are plain from their text. */
  @ParameterizedTest
  @CsvSource({
    "standard, days since -4713-01-01 12:00, 2451545, 2000-01-01T12:00:00",
    "julian, days since -1-01-01, 366, 0001-01-01T00:00:00",
    "proleptic_gregorian, days since -1-01-01, 365, 0000-01-01T00:00:00",
    "noleap, days since -100-03-01, 40000, 0009-10-02T00:00:00",
    "360_day, days since 0000-01-01, 725, 0002-01-06T00:00:00",
    "360_day, months since 2000-01-16, 13, 2001-02-16T00:00:00",
    "noleap, common_years since 1-1-1, 1850, 1851-01-01T00:00:00",
    "standard, months since 2000-01-31, 1, 2000-02-29T00:00:00",
    "noleap, months since 2000-01, 1.5, 2000-02-15T00:00:00",
    "julian, years since 1850, -0.25, 1849-10-01T00:00:00",
    "standard, day as %Y%m%d.%f, 20981118.041666667, 2098-11-18T01:00:00",
    "standard, month as %Y%m.%f, 200104.5, 2001-04-16T00:00:00",
    "standard, hours since 2005-08-28_12:00:00, 1, 2005-08-28T13:00:00",
    "standard, Days since 19500101, 1, 1950-01-02T00:00:00",
    "standard, hours since 2001-01-01 0630, 1, 2001-01-01T07:30:00", // By udunits2.
    "standard, seconds since 20000101T063000Z, 1, 2000-01-01T06:30:01",
    "standard, hours after 2000/01/01 00:00 UTC+1, 2, 2000-01-01T01:00:00",
    "standard, days since 15-JAN-1901 00:00:00, 1, 1901-01-16T00:00:00"
  })
  void readsOtherSpellings(String name, String units, double value, String date) {
    decodesTimesAsCftimeDoes(name, units, value, date);
  }

  @Property(seed = "1")
  void gregorianDatesAreThoseOfJavaTime(
      @ForAll @LongRange(min = -9000000, max = 9000000) long day) {
    LocalDate date = LocalDate.ofEpochDay(day);
    assertThat(Calendar.PROLEPTIC_GREGORIAN.date(day * 86_400.0 + 60))
        .isEqualTo(
            new CalendarDate(date.getYear(), date.getMonthValue(), date.getDayOfMonth(), 60));
  }

  @Property(seed = "2")
  void aDateNamesItsTimeAndKeepsItsMonthInAnyCalendar(
      @ForAll Calendar from,
      @ForAll Calendar to,
      @ForAll @LongRange(min = -100_000_000_000L, max = 100_000_000_000L) long seconds) {
    CalendarDate date = from.date(seconds);
    assertThat(from.seconds(date)).isEqualTo(seconds);
    CalendarDate translated = to.date(from.translate(seconds, to));
    assertThat(translated.year()).isEqualTo(date.year());
    assertThat(translated.month()).isEqualTo(date.month());
    assertThat(translated.secondOfDay()).isEqualTo(date.secondOfDay());
    boolean sameMonths = from != Calendar.DAY_360 && to != Calendar.DAY_360;
    if (sameMonths && date.year() != 1582 && !(date.month() == 2 && date.day() == 29)) {
      assertThat(translated).isEqualTo(date);
    }
  }

  /** A day of 30 or 31 goes to the one whose share of the month holds its noon. */
  @ParameterizedTest
  @CsvSource({
    "standard, 2004-02-29T06, 2004-02-29T07, noleap, 2004-02-28T06, 2004-02-28T07",
    "standard, 2004-02-28T00, 2004-02-29T00, noleap, 2004-02-28T00, 2004-03-01T00",
    "standard, 2004-02-29T00, 2004-03-01T00, noleap, 2004-02-28T00, 2004-03-01T00",
    "standard, 2004-02-22T00, 2004-02-29T00, noleap, 2004-02-22T00, 2004-03-01T00",
    "noleap, 2004-02-28T00, 2004-03-01T00, standard, 2004-02-28T00, 2004-02-29T00",
    "noleap, 2004-02-01T00, 2004-03-01T00, standard, 2004-02-01T00, 2004-03-01T00",
    "standard, 2001-01-31T05, 2001-02-01T05, 360_day, 2001-01-30T05, 2001-02-01T05",
    "standard, 2001-02-15T12, 2001-02-15T13, 360_day, 2001-02-16T12, 2001-02-16T13",
    "standard, 2001-01-01T00, 2002-01-01T00, 360_day, 2001-01-01T00, 2002-01-01T00",
    "360_day, 2001-02-30T00, 2001-03-01T00, standard, 2001-02-28T00, 2001-03-01T00",
    "julian, 1582-10-10T00, 1582-10-16T00, standard, 1582-10-04T00, 1582-10-16T00"
  })
  void anIntervalKeepsItsDatesAndHours(
      String own, String start, String end, String other, String newStart, String newEnd) {
    Calendar from = Calendar.named(own);
    Calendar to = Calendar.named(other);
    double first = TimeUnits.spelled(start, from);
    assertThat(to.date(from.translate(first, to))).hasToString(newStart + ":00:00");
    assertThat(to.date(from.translateEnd(first, TimeUnits.spelled(end, from), to)))
        .hasToString(newEnd + ":00:00");
  }

  @ParameterizedTest
  @CsvSource({
    "THIRTY_DAY_MONTHS, 360_day",
    "360d, 360_day",
    "360, 360_day",
    "NO_LEAP, noleap",
    "gregorian_noleap, noleap",
    "365-days, noleap",
    "366_day, all_leap",
    "Proleptic Gregorian, proleptic_gregorian"
  })
  void knowsTheNamesThatModelsGiveCalendars(String written, String name) {
    assertThat(Calendar.named(written).cfName()).isEqualTo(name);
  }

  @Test
  void theMiddleOfAMonthStaysInTheMiddle() {
    double noon = Calendar.STANDARD.seconds(new CalendarDate(2000, 2, 15, 43_200));
    assertThat(Calendar.DAY_360.date(Calendar.STANDARD.stretch(noon, Calendar.DAY_360)))
        .hasToString("2000-02-16T00:00:00");
  }

  @Test
  void aZoneMayBeWrittenAsInTheConventions() {
    TimeUnits units =
        TimeUnits.parse("seconds since 1992-10-8 15:15:42.5 -6:00", Calendar.STANDARD);
    assertThat(Calendar.STANDARD.date(units.epoch())).hasToString("1992-10-08T21:15:42.500");
  }

  @ParameterizedTest
  @CsvSource({
    "standard, days since 1582-10-10",
    "noleap, days since 2000-02-29",
    "360_day, days since 2000-01-31",
    "standard, days since 2000-13-01",
    "standard, days since 01-02-2000",
    "standard, minutes since simulation start",
    "standard, days",
    "lunar, days since 2000-01-01"
  })
  void refusesWhatHasNoClearMeaning(String calendar, String units) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TimeUnits.parse(units, Calendar.named(calendar)));
  }
}
