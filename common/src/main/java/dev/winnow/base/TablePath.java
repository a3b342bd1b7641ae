package dev.winnow.base;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the path of a table says besides where it is: the sheet of a workbook, as in {@code
 * book.xlsx#design}, and the columns of Hive's partition folders, as in {@code obs/site=A/}.
 *
 * @param files the file, folder or pattern, without the sheet
 * @param sheet the name of the sheet, or of a NetCDF file's variable, or an empty string
 */
public record TablePath(Location files, String sheet) {
  private static final Pattern WITH_SHEET =
      Pattern.compile("(?i)(.*?\\.(?:xls[xm]|nc[345]?|cdf5?|netcdf|h5|hdf5|zarr))#([^/]+)");
  private static final Pattern PARTITION = Pattern.compile("([^.=][^=]*)=(.*)");
  private static final String NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";

  /** Takes the sheet off a path that names one. */
  public static TablePath of(Location location) {
    Matcher name = WITH_SHEET.matcher(location.name());
    return name.matches()
        ? new TablePath(location.withName(name.group(1)), name.group(2))
        : new TablePath(location, "");
  }

  static boolean isPartition(StoredFile folder) {
    return folder.isFolder() && PARTITION.matcher(folder.location().fileName()).matches();
  }

  /** Returns the table in one of the files: that file, with this path's sheet. */
  public Location in(Location file) {
    return sheet.isEmpty() ? file : file.withName(file.name() + "#" + sheet);
  }

  /**
   * Returns the keys and values of the partition folders that hold one of the files. As in Spark,
   * folders that this path spells out are not among them.
   */
  public Map<String, String> partition(Location file) {
    List<String> spelled = List.of(files.name().split("/+"));
    List<String> names = List.of(file.name().split("/+"));
    Map<String, String> columns = new LinkedHashMap<>();
    boolean below = false;
    for (int n = 0; n < names.size() - 1; n++) {
      below |= n >= spelled.size() || !spelled.get(n).equals(names.get(n));
      Matcher folder = PARTITION.matcher(names.get(n));
      if (below && folder.matches()) {
        String value = folder.group(2);
        columns.put(
            unescaped(folder.group(1)), value.equals(NULL_PARTITION) ? "" : unescaped(value));
      }
    }
    return columns;
  }

  /** Only {@code %} and two hexadecimal digits are an escape; a plus sign stands for itself. */
  private static String unescaped(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
  }
}
