package dev.winnow.cf.field;

import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Recognises variables that are means over longitude, or over the whole of an area. */
public final class SpatialMeans {
  private static final Pattern ENTRY =
      Pattern.compile("((?:[^\\s:]+\\s*[:,]\\s*)+)(?:mean|average)\\b");

  private SpatialMeans() {}

  /**
   * Returns the latitudes of a zonal mean: a variable with an axis of latitude and either no
   * longitude, or one that is only left over from averaging.
   */
  static Optional<CoordinateSource> zonal(CoordinateSearch search) throws IOException {
    Optional<CoordinateSource> lat =
        search.ownAxis(Role.LATITUDE).filter(axis -> axis.coordinate().size() > 1);
    if (lat.isEmpty() || search.named().containsKey("lon") || search.axes().isPresent()) {
      return Optional.empty();
    }
    boolean averaged =
        isMeanOver(search.variable(), "lon(gitude)?") || wasMadeBy(search.file(), "zon(mean|avg)");
    for (CoordinateSource lon : search.sources(Role.LONGITUDE).toList()) {
      // Averaging a whole file leaves a mean longitude, whose bounds are means too.
      boolean leftOver =
          isMeanOver(lon.coordinate(), "lon(gitude)?")
              && lon.coordinate().rank() < 2
              && !lon.coordinate().dimensions().contains(lon.coordinate().name());
      if (!averaged || !(leftOver || (lon.coordinate().size() == 1 && !isSector(lon)))) {
        return Optional.empty();
      }
    }
    return lat;
  }

  /** Returns whether a file says that its one latitude and longitude stand for an area. */
  public static boolean isOverArea(DataFile file) {
    return wasMadeBy(file, "fld(mean|avg)");
  }

  private static boolean isSector(CoordinateSource lon) throws IOException {
    Variable bounds = lon.file().variables().get(lon.coordinate().text("bounds"));
    if (bounds == null || bounds.size() != 2 || isMeanOver(bounds, "lon(gitude)?")) {
      return false;
    }
    double[] edges = lon.file().values(bounds);
    double width = Math.abs(edges[1] - edges[0]) * Role.degreesPerUnit(lon.coordinate());
    return width > 0 && width < 359;
  }

  private static boolean isMeanOver(Variable variable, String names) {
    return ENTRY
        .matcher(variable.text("cell_methods"))
        .results()
        .flatMap(entry -> Stream.of(entry.group(1).split("\\s*[:,]\\s*")))
        .anyMatch(name -> name.matches("(?i)" + names));
  }

  /** CDO leaves a longitude of zero, and may say only in the history what it did. */
  private static boolean wasMadeBy(DataFile file, String operator) {
    return Pattern.compile("\\bcdo\\b[^\\n]*\\b" + operator + "\\b")
        .matcher(file.globals().text("history"))
        .find();
  }
}
