package dev.winnow.observation;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Warns, once, that times are taken as UTC although their table suggests another zone. The name of
 * a zone does not settle its offset: CST is used in both Chicago and Beijing.
 */
final class LocalTimeWarning {
  private static final Pattern LOCAL =
      Pattern.compile(
          "(?i)(?<![a-z])(local|solar|l[sd]?t|(a[ecw]|ak|nz|[abcehijkmnps])[sd]t|[cewm]es?t|mes?z"
              + "|[cew]at|msk|[a-z]{4,}/[a-z_]{4,})(?![a-z])");
  private static final List<String> TELLING =
      List.of("timezone", "time_zone", "tz", "time_utc", "datetime_utc", "utc_time", "time_gmt");

  private final Warnings warnings;
  private Optional<String> message;

  /** Takes the column that has the time of day. */
  LocalTimeWarning(TableRoles roles, int column, Warnings warnings) {
    this.warnings = warnings;
    Table table = roles.table();
    String heading = table.names().get(column);
    String remarks = heading.replaceFirst("(?i)date/time", "") + " " + table.units(column);
    Optional<String> evidence =
        LOCAL.matcher(remarks).find()
            ? Optional.of("its heading names another zone")
            : IntStream.range(0, table.names().size())
                .filter(other -> other != column && tells(table.bareName(other)))
                .mapToObj(other -> "there is also a column " + table.names().get(other))
                .findFirst();
    this.message =
        evidence.map(
            why ->
                Text.format(
                    "%s: %s is taken as UTC, though %s. Give the hours by which it is ahead of UTC,"
                        + " or 0, in %s or in the table of %s.",
                    roles.set().path(),
                    heading,
                    why,
                    roles.set().key("utc_offset"),
                    roles.set().key("sites")));
  }

  private static boolean tells(String name) {
    return TELLING.contains(name) || UsualNames.plays("utc_offset", name);
  }

  boolean isPending() {
    return message.isPresent();
  }

  /** Notes a time of day whose zone nobody has stated. */
  void assumedUtc() {
    message.ifPresent(warnings::warn);
    message = Optional.empty();
  }
}
