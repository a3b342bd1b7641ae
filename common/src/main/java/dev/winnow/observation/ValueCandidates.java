package dev.winnow.observation;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.cf.field.Role;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.format.FileFormats;
import dev.winnow.table.Row;
import dev.winnow.table.Table;
import java.io.IOException;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lists what could be a file's observed value: numbers that are no coordinate, time or flag. */
final class ValueCandidates {
  private static final int SAMPLED_ROWS = 20_000;
  private static final Pattern BOOKKEEPING =
      Pattern.compile(
          "month|day|hour|minute|second|id|index|(site_|station_)?(elevation|elev|altitude|alt)|"
              + "(date|time)_|n|num_.*|number_of_.*|exact_wavelengths.*|.*_number|.*_empty|");
  private static final List<String> REFERENCES =
      List.of("coordinates", "bounds", "climatology", "grid_mapping", "cell_measures");
  private static final List<String> MARKS =
      List.of("cf_role", "sample_dimension", "instance_dimension", "flag_meanings", "axis");

  private ValueCandidates() {}

  static List<String> ofNetcdf(Storage storage, StoredFile stored) {
    try (DataFile file = FileFormats.open(storage, stored)) {
      Collection<Variable> all = file.variables().values();
      Set<String> coordinates = new HashSet<>();
      for (Variable variable : all) {
        coordinates.addAll(variable.dimensions());
        REFERENCES.forEach(attribute -> coordinates.addAll(variable.words(attribute)));
      }
      return all.stream()
          .filter(variable -> !coordinates.contains(variable.name()) && isMeasured(variable))
          .map(Variable::name)
          .toList();
    } catch (IOException e) {
      throw FieldReader.unreadable(stored.toString(), e);
    }
  }

  /** A pressure or a depth that no variable has as a coordinate may be what was measured. */
  private static boolean isMeasured(Variable variable) {
    return variable.type().isNumber()
        && variable.rank() > 0
        && List.of(Role.OTHER, Role.VERTICAL).contains(Role.of(variable))
        && MARKS.stream().noneMatch(variable.attributes()::containsKey)
        && !variable.text("standard_name").endsWith("status_flag")
        && !UsualNames.isFlag(variable.name())
        && !UsualNames.plays("site", variable.name())
        && !isBookkeeping(variable.name());
  }

  static List<String> ofTable(Table.Source source, Location location) {
    List<String> usual = UsualNames.all();
    List<String> expected = Stream.concat(usual.stream(), Stream.of("value")).toList();
    try (RecordTableFile file = RecordTableFile.open(source, location, expected)) {
      List<String> names = file.table().names();
      BitSet possible = new BitSet();
      for (int c = 0; c < names.size(); c++) {
        String name = names.get(c);
        possible.set(
            c, !usual.contains(bare(name)) && !UsualNames.isFlag(name) && !isBookkeeping(name));
      }
      BitSet numeric = new BitSet();
      int[] rows = {0};
      file.table()
          .forEachWhile(
              row -> {
                sample(row, possible, numeric);
                return ++rows[0] < SAMPLED_ROWS;
              });
      return numeric.stream().filter(possible::get).mapToObj(names::get).toList();
    }
  }

  private static void sample(Row row, BitSet possible, BitSet numeric) {
    for (int c = possible.nextSetBit(0); c >= 0; c = possible.nextSetBit(c + 1)) {
      try {
        if (!numeric.get(c) && Double.isFinite(row.value(c))) {
          numeric.set(c);
        }
      } catch (InputException text) {
        possible.clear(c);
      }
    }
  }

  private static boolean isBookkeeping(String name) {
    return BOOKKEEPING.matcher(bare(name)).matches();
  }

  private static String bare(String name) {
    return name.replaceFirst(" *[(\\[].*", "").toLowerCase(Locale.ROOT).replace(' ', '_');
  }
}
