package dev.winnow.table;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/** The files of a folder as one table, with a column for each key of its partition folders. */
final class PartitionedRows implements RowSource {
  private final Location folder;
  private final List<Part> parts;
  private final RowSource first;
  private final List<String> names;

  /** One file, and the keys and values of the folders that hold it. */
  record Part(RowSource rows, Map<String, String> partition) {
    /** Some writers keep the keys in the files too. */
    List<String> keys() {
      List<String> own = rows.names().stream().map(Header::key).toList();
      return partition.keySet().stream().filter(key -> !own.contains(Header.key(key))).toList();
    }

    List<String> names() {
      return Stream.concat(rows.names().stream(), keys().stream()).toList();
    }
  }

  PartitionedRows(Location folder, List<Part> parts) {
    this.folder = folder;
    this.parts = parts;
    this.first = parts.get(0).rows();
    this.names = parts.get(0).names();
    for (Part part : parts) {
      if (!part.names().equals(names)) {
        throw new InputException(
            folder.toString(),
            Text.format(
                "its parts have different columns: %s in %s, and %s in %s.",
                Text.list(names),
                first.headerPlace(),
                Text.list(part.names()),
                part.rows().headerPlace()),
            "Keep one table in the folder.");
      }
    }
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public String headerPlace() {
    return parts.size() == 1 ? first.headerPlace() : folder.toString();
  }

  @Override
  public String place(long number) {
    return parts.size() == 1 ? first.place(number) : folder + ", row " + number;
  }

  @Override
  public List<String> unitsRow() {
    return first.unitsRow();
  }

  @Override
  public List<String> preamble() {
    return first.preamble();
  }

  @Override
  public Numbers numbers() {
    return first.numbers();
  }

  @Override
  public boolean forEachWhile(BiPredicate<Long, List<?>> action) {
    long[] rows = {0};
    for (Part part : parts) {
      List<String> values = part.keys().stream().map(part.partition()::get).toList();
      BiPredicate<Long, List<?>> extended =
          (number, own) -> {
            List<Object> cells = new ArrayList<>(own.subList(0, names.size() - values.size()));
            cells.addAll(values);
            return action.test(parts.size() == 1 ? number : ++rows[0], cells);
          };
      if (!part.rows().forEachWhile(extended)) {
        return false;
      }
    }
    return true;
  }
}
