package dev.winnow.observation;

import dev.winnow.base.Text;
import dev.winnow.cf.time.Calendar;
import dev.winnow.study.MeanPeriod;
import dev.winnow.study.Reading.Station;
import dev.winnow.table.Row;
import dev.winnow.table.Table;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A table in the format that FLUXNET, AmeriFlux and ICOS share. Its stamps are local standard time,
 * and have as many digits as the rows' resolution needs.
 *
 * @param start the column of the stamps
 * @param end the column of the closing stamps, or -1
 */
record Fluxnet(Table table, int start, int end) implements ObservingNetwork {
  private static final int YEAR = 4;
  private static final int MONTH = 6;
  private static final int DAY = 8;
  private static final int MINUTE = 12;
  private static final int SECOND = 14;

  private static final Pattern IN_PREAMBLE = Pattern.compile("Site: *([^\\s,;]+)");
  private static final Pattern IN_NAME = Pattern.compile("(?:^|_)([A-Z]{2}-[A-Za-z0-9]{3})[_.]");
  private static final Pattern PRODUCT =
      Pattern.compile("[A-Z_]+_(F|F_MDS|[VC]UT_REF)(_NIGHT|_DAY)?(_QC)?");
  private static final Pattern VARIABLE =
      Pattern.compile("(T_SONIC|T_CANOPY|[A-Z0-9]+)(_[A-Z0-9_]+)?");

  /** Flags, counts and the like; and spreads of temperature, which must not be moved by 273.15. */
  private static final Pattern OTHER_QUANTITY =
      Pattern.compile(".*_(QC|TEST|METHOD|N|SIGMA|IU)(_.*)?|(TA|TS|T)_(.*_)?SD(_.*)?");

  /** A mean over the night or the day alone. NT and DT name methods, and cover all hours. */
  private static final Pattern PART_OF_DAY = Pattern.compile("[A-Z0-9_]+_(NIGHT|DAY)(_.*)?");

  /**
   * Knows a download by its stamps. Data loggers also write a TIMESTAMP, so that alone is not
   * enough.
   */
  record Detector() implements NetworkDetector {
    @Override
    public Optional<ObservingNetwork> detect(Table table, boolean announced) {
      List<String> names = table.names();
      int start = names.indexOf("TIMESTAMP_START");
      int end = names.indexOf("TIMESTAMP_END");
      if (start >= 0 && end >= 0) {
        return Optional.of(new Fluxnet(table, start, end));
      }
      Fluxnet single = new Fluxnet(table, names.indexOf("TIMESTAMP"), -1);
      boolean known =
          single.start() >= 0
              && (IN_NAME.matcher(table.file().fileName()).find()
                  || names.stream().anyMatch(name -> PRODUCT.matcher(name).matches()));
      return known ? Optional.of(single) : Optional.empty();
    }
  }

  @Override
  public Station station() {
    Matcher above = IN_PREAMBLE.matcher(String.join("\n", table.preamble()));
    Matcher named = IN_NAME.matcher(table.file().fileName());
    String site = above.find() ? above.group(1) : named.find() ? named.group(1) : "";
    return new Station(site, Double.NaN, Double.NaN, Double.NaN);
  }

  @Override
  public Optional<RowTimes> times(String offsetRemedy, @Nullable MeanPeriod period) {
    return Optional.of(
        (row, utcOffset, draft) -> {
          LocalDateTime from = stamp(row, start);
          boolean subDaily = row.text(start).length() > DAY;
          if (subDaily && Double.isNaN(utcOffset)) {
            throw row.error(
                "this network keeps local standard time, and the site's offset from UTC is not"
                    + " known.",
                offsetRemedy);
          }
          double offset = Double.isNaN(utcOffset) ? 0 : utcOffset;
          if (subDaily && end < 0) {
            draft.at(seconds(from) - offset, period, Calendar.PROLEPTIC_GREGORIAN, offset);
            return;
          }
          int last = end < 0 ? start : end;
          LocalDateTime to = close(stamp(row, last), row.text(last).length());
          if (!to.isAfter(from)) {
            throw row.error(last, "which is not after the row's start", "Correct it.");
          }
          draft.during(seconds(from) - offset, seconds(to) - offset);
        });
  }

  @Override
  public Optional<String> units(String heading, Row first) {
    Matcher variable = VARIABLE.matcher(heading);
    boolean stated = table.find(heading).stream().anyMatch(c -> !table.units(c).isEmpty());
    if (stated || !variable.matches() || OTHER_QUANTITY.matcher(heading).matches()) {
      return Optional.empty();
    }
    int digits = first.text(start).length();
    String perPeriod = digits == YEAR ? " yr-1" : " day-1";
    return Optional.ofNullable(
        switch (variable.group(1)) {
          case "NEE", "GPP", "RECO" ->
              digits > DAY || PART_OF_DAY.matcher(heading).matches()
                  ? "umol m-2 s-1"
                  : "g m-2" + perPeriod;
          case "P" -> digits > DAY ? "mm" : "mm" + perPeriod;
          case "FC", "SC", "PPFD" -> "umol m-2 s-1";
          case "FCH4" -> digits > DAY ? "nmol m-2 s-1" : null;
          case "H", "LE", "G", "SH", "SLE", "NETRAD", "SW", "LW" -> "W m-2";
          case "TA", "TS", "T_SONIC", "T_CANOPY" -> "degC";
          case "PA" -> "kPa";
          case "VPD" -> "hPa";
          case "RH", "SWC" -> "%";
          case "WS", "USTAR" -> "m s-1";
          case "CO2" -> "umol mol-1";
          case "H2O" -> "mmol mol-1";
          case "CH4" -> "nmol mol-1";
          case "WTD" -> "m";
          default -> null;
        });
  }

  @Override
  public Optional<String> caveat(String heading) {
    Matcher part = PART_OF_DAY.matcher(heading.toUpperCase(Locale.ROOT));
    if (!part.matches()) {
      return Optional.empty();
    }
    boolean night = part.group(1).equals("NIGHT");
    return Optional.of(
        Text.format(
            "%s covers only the %s hours, but the model is averaged over all hours of each row."
                + " Unless its variable is itself a mean over those hours, use the half-hourly file"
                + " with keep: NIGHT == %d and sub-daily model output.",
            heading, night ? "night" : "daylight", night ? 1 : 0));
  }

  /** A closing stamp with no time of day names the last day, month or year that is included. */
  private static LocalDateTime close(LocalDateTime stamp, int digits) {
    return switch (digits) {
      case YEAR -> stamp.plusYears(1);
      case MONTH -> stamp.plusMonths(1);
      case DAY -> stamp.plusDays(1);
      default -> stamp;
    };
  }

  private static LocalDateTime stamp(Row row, int column) {
    String text = row.text(column);
    int digits = text.length();
    try {
      if (digits < YEAR || digits > SECOND || digits % 2 != 0) {
        throw new DateTimeException(text);
      }
      int hour = part(text, DAY, 0);
      return LocalDateTime.of(
              Integer.parseUnsignedInt(text, 0, YEAR, 10),
              part(text, YEAR, 1),
              part(text, MONTH, 1),
              hour == 24 ? 0 : hour,
              part(text, DAY + 2, 0),
              part(text, MINUTE, 0))
          .plusDays(hour == 24 ? 1 : 0);
    } catch (DateTimeException | NumberFormatException e) {
      throw row.error(
          column,
          "which is not a stamp like 201706011330",
          "Use the file as downloaded, since spreadsheets round these stamps, or rename these"
              + " columns start and end.");
    }
  }

  private static int part(String text, int from, int absent) {
    return from < text.length() ? Integer.parseUnsignedInt(text, from, from + 2, 10) : absent;
  }

  private static double seconds(LocalDateTime time) {
    return (double) time.toEpochSecond(ZoneOffset.UTC);
  }
}
