package dev.winnow.cf.file.grib;

import dev.winnow.base.Text;
import dev.winnow.cf.file.grib.GribField.Quantity;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import ucar.nc2.grib.GribTables;
import ucar.nc2.grib.GribUtils;
import ucar.nc2.grib.grib1.tables.Grib1Customizer;
import ucar.nc2.grib.grib2.table.Grib2Customizer;

/**
 * Names GRIB's numbered parameters: as xarray does where that is known, and also as ecCodes and
 * NetCDF-Java do. NetCDF-Java loads its tables without a lock, so the methods here hold one.
 */
final class GribNames {
  private static final int ECMWF = 98;

  /** In edition 2, ECMWF keeps its tables of edition 1 as the categories of this discipline. */
  private static final int LOCAL_TABLES = 192;

  private static final List<List<String>> SHORT_NAMES = shortNames();

  private GribNames() {}

  static synchronized Quantity ofEdition1(int centre, int subcentre, int table, int number) {
    GribTables.Parameter entry =
        Grib1Customizer.factory(centre, subcentre, table, null)
            .getParameter(centre, subcentre, table, number);
    if (entry == null) {
      return new Quantity(List.of("var" + number), "", "");
    }
    String name = Objects.requireNonNullElse(entry.getName(), "");
    return quantity(
        centre == ECMWF ? name.toLowerCase(Locale.ROOT) : name,
        Objects.requireNonNullElse(entry.getDescription(), "var" + number),
        entry.getUnit());
  }

  /**
   * Names a parameter of edition 2.
   *
   * @param statistic its code, or -1 for a snapshot
   */
  static synchronized Quantity ofEdition2(
      int discipline, GribOctets origin, GribOctets product, double level, int statistic) {
    int centre = (int) origin.unsigned(6, 2);
    int category = product.at(10);
    int number = product.at(11);
    if (centre == ECMWF && discipline == LOCAL_TABLES) {
      return ofEdition1(ECMWF, 0, category, number);
    }
    String code = discipline + "." + category + "." + number;
    List<String> own =
        List.of("" + centre, code, "" + product.at(23), Text.exact(level), "" + statistic);
    List<String> row =
        SHORT_NAMES.stream()
            .filter(
                one ->
                    IntStream.range(0, own.size())
                        .allMatch(
                            c -> one.get(c + 1).isEmpty() || one.get(c + 1).equals(own.get(c))))
            .findFirst()
            .orElse(Collections.nCopies(own.size() + 2, ""));
    GribTables.Parameter entry =
        Grib2Customizer.factory(
                centre, (int) origin.unsigned(8, 2), origin.at(10), origin.at(11), product.at(14))
            .getParameter(discipline, category, number);
    return entry == null || entry.getName() == null || entry.getName().startsWith("Reserved")
        ? quantity(row.get(0), "var" + code.replace('.', '_'), row.get(6))
        : quantity(row.get(0), entry.getName(), entry.getUnit());
  }

  /** Returns the name of a kind of level. */
  static synchronized String level(int edition, int type) {
    return edition == 1
        ? Grib1Customizer.factory(0, 0, 0, null).getLevelNameShort(type)
        : Grib2Customizer.factory(0, 0, 0, 0, 0).getLevelNameShort(type);
  }

  private static Quantity quantity(String shortName, String description, @Nullable String units) {
    // xarray's names may not start with a digit.
    String usual =
        switch (shortName) {
          case "2t", "2d" -> shortName.charAt(1) + "2m";
          case "ci" -> "siconc";
          default -> shortName.replaceFirst("^(\\d+)(\\D+)$", "$2$1");
        };
    return new Quantity(
        Stream.of(usual, shortName, GribUtils.makeNameFromDescription(description))
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList(),
        description,
        units(Objects.requireNonNullElse(units, "")));
  }

  private static String units(String listed) {
    return listed.matches("(?i)proportion|numeric|fraction|~|\\(?0[. ]?-[. ]?1\\)?")
        ? "1"
        : listed.replace('.', ' ');
  }

  private static List<List<String>> shortNames() {
    try (InputStream in =
        Objects.requireNonNull(GribNames.class.getResourceAsStream("short-names.csv"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .map(line -> List.of(line.split(",", -1)))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
