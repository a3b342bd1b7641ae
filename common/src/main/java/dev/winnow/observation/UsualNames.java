package dev.winnow.observation;

import static java.util.Map.entry;

import dev.winnow.study.ObservationSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** The names by which a column or variable is taken to play a role, the likeliest first. */
final class UsualNames {
  private static final Map<String, List<String>> BY_ROLE =
      Map.ofEntries(
          role(
              "lat",
              "lat latitude site_latitude station_latitude location_lat site_lat"
                  + " station_lat lat_deg latitude_deg decimallatitude"),
          role(
              "lon",
              "lon longitude long lng site_longitude station_longitude location_long"
                  + " site_lon station_lon lon_deg longitude_deg decimallongitude"),
          role(
              "time",
              "time datetime date_time date/time timestamp time_utc datetime_utc"
                  + " utc_time valid_time obs_time time_gmt"),
          role("date", "date date_utc date_gmt obs_date"),
          role(
              "start",
              "start start_time time_start starttime start_datetime timestamp_start" + " begin"),
          role("end", "end end_time time_end endtime end_datetime timestamp_end stop"),
          role("start_date", "start_date date_start startdate"),
          role("end_date", "end_date date_end enddate"),
          role("year", "year"),
          role("day_of_year", "doy day_of_year dayofyear"),
          role(
              "site",
              "site station site_id station_id site_name station_name site_code"
                  + " station_code siteid stationid sitename aeronet_site aeronet_site_name"),
          role(
              "pressure",
              "pressure plev pres pressure_level pressure_hpa pressure_pa"
                  + " pressure_mb pressure_dbar"),
          role("height", "height height_m height_km"),
          role("depth", "depth depth_m depth_cm"),
          role(
              "error",
              "error sd uncertainty stdev std_dev std stddev standard_deviation err unc stderr"
                  + " std_err std_error standard_error obs_error obs_err obs_sd variance"),
          role("utc_offset", "utc_offset utcoffset gmt_offset"));

  private static final Pattern FLAG =
      Pattern.compile("(?i)(^|.*[_ ])(qc|qa|qf|flags?|quality|ssitc)([_ ].*|$)");

  private UsualNames() {}

  static List<String> of(String role) {
    return Objects.requireNonNull(BY_ROLE.get(role));
  }

  static boolean plays(String role, String name) {
    return of(role).contains(name.toLowerCase(Locale.ROOT));
  }

  static boolean isFlag(String name) {
    return FLAG.matcher(name).matches();
  }

  static List<String> all() {
    return BY_ROLE.values().stream().flatMap(List::stream).sorted().toList();
  }

  /** Returns the names that tell the header of a set's table from the lines above it. */
  static List<String> expected(ObservationSet set) {
    List<String> names = new ArrayList<>(all());
    names.addAll(set.columns().values());
    names.add(set.value());
    return names;
  }

  private static Map.Entry<String, List<String>> role(String role, String names) {
    return entry(role, List.of(names.split(" ")));
  }
}
