package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.format.FileFormats;
import dev.winnow.table.Design;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Finds members that lie along a dimension of files that they share. */
final class MemberDimension {
  private final Storage storage;
  private final String dimension;
  private final List<String> ids;
  private final boolean idsGiven;
  private final Set<String> dimensionsSeen = new TreeSet<>();

  MemberDimension(Storage storage, String dimension, List<String> ids, boolean idsGiven) {
    this.storage = storage;
    this.dimension = dimension;
    this.ids = ids;
    this.idsGiven = idsGiven;
  }

  Ensemble find(OutputFiles output, Location pattern) {
    List<StoredFile> files = output.files(output.matches(pattern));
    if (files.isEmpty()) {
      throw new InputException(
          pattern.toString(), "no file matches this.", "Correct the wave's output.");
    }
    List<Optional<Map<String, Integer>>> indices = files.stream().map(this::index).toList();
    if (indices.stream().allMatch(Optional::isEmpty)) {
      throw new InputException(
          files.get(0).toString(),
          "there is no dimension " + dimension + ". It has " + Text.list(dimensionsSeen) + ".",
          Text.suggestion(dimension, dimensionsSeen) + "Correct the wave's member_dimension.");
    }
    Set<String> labels = new HashSet<>();
    indices.forEach(index -> index.ifPresent(found -> labels.addAll(found.keySet())));
    if (Design.countFromZero(ids)
        && !labels.contains("0")
        && labels.contains(String.valueOf(ids.size()))
        && !labels.contains(String.valueOf(ids.size() + 1))) {
      throw Ensemble.shifted(pattern.toString(), ids.size());
    }
    List<Member> members = new ArrayList<>();
    Map<String, String> missing = new LinkedHashMap<>();
    for (String id : ids) {
      List<StoredFile> own = new ArrayList<>();
      List<Integer> positions = new ArrayList<>();
      for (int f = 0; f < files.size(); f++) {
        int position = indices.get(f).map(index -> index.get(Design.unpadded(id))).orElse(-1);
        if (position >= 0 || indices.get(f).isEmpty()) {
          own.add(files.get(f));
          positions.add(position);
        }
      }
      if (positions.stream().anyMatch(position -> position >= 0)) {
        members.add(new Member(id, own, dimension, positions));
      } else {
        missing.put(id, "no " + dimension + " in " + pattern + " is " + id);
      }
    }
    return new Ensemble(members, missing);
  }

  /** Returns each id's position in a file, if the file has the dimension. */
  private Optional<Map<String, Integer>> index(StoredFile stored) {
    try (DataFile file = FileFormats.open(storage, stored)) {
      int length = -1;
      for (Variable variable : file.variables().values()) {
        dimensionsSeen.addAll(variable.dimensions());
        int at = variable.dimensions().indexOf(dimension);
        length = at < 0 ? length : variable.shape()[at];
      }
      return length < 0 ? Optional.empty() : Optional.of(index(file, labels(file, length)));
    } catch (IOException e) {
      throw new InputException(
          stored.toString(), e.getMessage() + ".", "Replace it: it holds many members' output.");
    }
  }

  private Map<String, Integer> index(DataFile file, List<String> labels) {
    Map<String, Integer> index = new HashMap<>();
    for (int i = 0; i < labels.size(); i++) {
      String label = Design.unpadded(labels.get(i));
      if (!idsGiven && !ids.contains(label)) {
        throw Ensemble.unnumbered(file.name(), label);
      }
      if (index.put(label, i) != null) {
        throw new InputException(
            file.name(),
            "two members along " + dimension + " have the id " + label + ".",
            "Give each its own id.");
      }
    }
    return index;
  }

  private List<String> labels(DataFile file, int length) throws IOException {
    Optional<Variable> coordinate =
        Optional.ofNullable(file.variables().get(dimension))
            .filter(this::isLabel)
            .or(() -> realization(file));
    if (coordinate.isPresent()) {
      return coordinate.get().type().isNumber()
          ? Arrays.stream(file.values(coordinate.get())).mapToObj(Text::exact).toList()
          : file.strings(coordinate.get());
    }
    if (length != ids.size()) {
      throw new InputException(
          file.name(),
          Text.format(
              "%s has length %d and no coordinate, but the design has %s.",
              dimension, length, Text.count(ids.size(), "row")),
          "Add a variable " + dimension + " that holds the ids, or give a design row for each.");
    }
    return ids;
  }

  private Optional<Variable> realization(DataFile file) {
    return file.variables().values().stream()
        .filter(this::isLabel)
        .filter(variable -> variable.text("standard_name").equals("realization"))
        .findFirst();
  }

  private boolean isLabel(Variable variable) {
    return variable.rank() == (variable.type() == Variable.Type.CHAR ? 2 : 1)
        && variable.dimensions().get(0).equals(dimension);
  }
}
