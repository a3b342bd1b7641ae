package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.cf.field.Field;
import dev.winnow.cf.field.SiteLabels;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.TimeSteps;
import dev.winnow.study.ObservationSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds variables by name in the headers of one member's files. */
final class Headers {
  private final OpenFiles files;
  private final Member member;
  private final ObservationSet set;
  private final boolean timed;
  private final Field.Hints hints;

  /** For each name in the set's expression that the files have, its parts. */
  private final Map<String, List<VariablePart>> parts = new HashMap<>();

  private final Set<String> available = new LinkedHashSet<>();

  /** Reads those of the set's variables; {@code timed} says whether the records have times. */
  Headers(OpenFiles files, Member member, ObservationSet set, boolean timed) throws MemberFailure {
    this.files = files;
    this.member = member;
    this.set = set;
    this.timed = timed;
    this.hints =
        new Field.Hints(
            set.sampling(), files.gridFile(set.sampling().model().grid()), calendar(set));
    if (member.files().isEmpty()) {
      throw new MemberFailure("it has no files");
    }
    List<StreamName> wanted =
        set.variable().names().stream().map(name -> StreamName.of(name, member, set)).toList();
    for (int f = 0; f < member.files().size(); f++) {
      int index = f;
      if (wanted.stream().noneMatch(name -> name.mayBeIn(member.labels().get(index)))) {
        continue;
      }
      files
          .read(member.files().get(f), file -> partsIn(file, index))
          .forEach((name, part) -> parts.computeIfAbsent(name, key -> new ArrayList<>()).add(part));
    }
  }

  Field.Hints hints() {
    return hints;
  }

  Member member() {
    return member;
  }

  /** Returns a variable that is needed and that none of the files has. */
  Optional<String> absent() {
    return set.variable().names().stream().filter(name -> !parts.containsKey(name)).findFirst();
  }

  /** Returns the error for a variable that other members lack too. */
  InputException noSuchVariable(String name) {
    return new InputException(
        member.files().get(0).toString(),
        "there is no variable " + name + ". The output has " + Text.list(available) + ".",
        Text.suggestion(name, available) + "Correct " + set.key("variable") + ".");
  }

  /** Returns each variable of the set's expression. */
  List<Series> variables() throws MemberFailure {
    if (absent().isPresent()) {
      throw new MemberFailure("no variable " + absent().get() + " in " + Text.list(member.files()));
    }
    List<VariablePart> all =
        set.variable().names().stream().flatMap(name -> parts(name).stream()).toList();
    if (member.dimension() != null && all.stream().allMatch(p -> p.field().layout().member() < 0)) {
      throw new InputException(
          all.get(0).place(),
          "it lacks the dimension " + member.dimension() + ", so every member would be the same.",
          "Correct " + set.key("variable") + " or the wave's member_dimension.");
    }
    boolean varies = all.stream().anyMatch(part -> part.times() != null);
    List<Series> series = new ArrayList<>();
    for (String name : set.variable().names()) {
      List<VariablePart> own = parts(name);
      requireOneStream(name, own);
      requireTimes(own);
      series.add(Series.join(own, varies));
    }
    return series;
  }

  /** Returns the parts of a variable that places another's levels: in its files, or else in any. */
  List<VariablePart> term(String name, Series of, String key) throws MemberFailure {
    List<VariablePart> found = new ArrayList<>();
    for (VariablePart part : of.parts()) {
      found.addAll(files.read(part.file(), file -> beside(file, name, part)));
    }
    if (found.size() == of.parts().size()) {
      return found;
    }
    found.clear();
    // Another experiment's surface pressure would misplace the levels, so their own stream is
    // first.
    for (boolean own : new boolean[] {true, false}) {
      boolean wanted = found.isEmpty();
      for (int f = 0; wanted && f < member.files().size(); f++) {
        int index = f;
        if (member.labels().get(f).stream().equals(of.first().label().stream()) == own) {
          found.addAll(
              files.read(member.files().get(f), file -> apart(file, index, name, of.first())));
        }
      }
    }
    if (found.isEmpty()) {
      throw new MemberFailure(
          Text.format(
              "no variable %s, which places the levels of %s: add its file to the wave's output, or"
                  + " say where the levels lie in %s",
              name, of.first().place(), key));
    }
    requireTimes(found.stream().filter(part -> part.field().variable().rank() > 1).toList());
    return found;
  }

  private List<VariablePart> beside(DataFile file, String name, VariablePart part)
      throws IOException {
    Variable variable = file.variables().get(name);
    if (variable == null) {
      return List.of();
    }
    Field field = part.field().beside(file, variable);
    return List.of(part.with(field, part.times(), ExtraDimension.of(file, field, set)));
  }

  private List<VariablePart> apart(DataFile file, int index, String name, VariablePart of)
      throws IOException {
    Variable variable = file.variables().get(name);
    if (variable == null) {
      return List.of();
    }
    Field borrowed = of.field().beside(file, variable);
    boolean coefficient =
        variable.rank() < 2 && borrowed.otherDimensions().length == variable.rank();
    return List.of(coefficient ? part(file, index, borrowed, null) : part(file, index, variable));
  }

  /** Returns what a file holds of the set's variables, by the names that the study gives them. */
  private Map<String, VariablePart> partsIn(DataFile file, int index) throws IOException {
    Member.Label label = member.labels().get(index);
    boolean prefixed = !label.stream().isEmpty() && !label.stream().equals(set.sampling().stream());
    file.variables()
        .keySet()
        .forEach(name -> available.add(prefixed ? label.stream() + "." + name : name));
    Map<String, VariablePart> found = new LinkedHashMap<>();
    for (String name : set.variable().names()) {
      StreamName wanted = StreamName.of(name, member, set);
      Variable variable = file.variables().get(wanted.variable());
      if (variable != null && wanted.mayBeIn(label)) {
        found.put(name, part(file, index, variable));
      }
    }
    List<VariablePart> others = List.copyOf(found.values());
    found.replaceAll((name, part) -> withBounds(part, others));
    return found;
  }

  /** Returns the parts of one of the names in the set's expression. */
  List<VariablePart> parts(String name) {
    return parts.getOrDefault(name, List.of());
  }

  private void requireOneStream(String name, List<VariablePart> own) {
    List<String> streams = own.stream().map(part -> part.label().stream()).distinct().toList();
    if (streams.size() > 1) {
      throw new InputException(
          own.get(0).place(),
          name + " is in several streams of the output: " + Text.list(streams) + ".",
          Text.format(
              "Name one in %s, or write %s.%s.",
              set.key("from"), streams.get(streams.size() - 1), name));
    }
  }

  /** In an expression with means, a snapshot of the same steps stands for its whole interval. */
  private static VariablePart withBounds(VariablePart part, List<VariablePart> others) {
    TimeSteps own = part.times();
    if (own == null || own.isBounded()) {
      return part;
    }
    for (VariablePart other : others) {
      TimeSteps bounded = other.times();
      if (bounded != null
          && bounded.isBounded()
          && timeDimension(other).equals(timeDimension(part))) {
        TimeSteps steps =
            new TimeSteps(bounded.calendar(), bounded.starts(), bounded.ends(), own.meaning());
        return part.with(part.field(), steps, part.extras());
      }
    }
    return part;
  }

  private static List<String> timeDimension(VariablePart part) {
    return Objects.requireNonNull(part.field().time()).dimensions();
  }

  private VariablePart part(DataFile file, int index, Variable variable) throws IOException {
    Field field = Field.of(file, variable, member.dimension(), hints);
    String site = member.labels().get(index).site();
    if (!site.isEmpty()) {
      field = field.at(field.grid(), new SiteLabels(List.of(site), false));
      if (field.grid().rows() * field.grid().columns() > 1) {
        throw new InputException(
            file.name() + ", variable " + variable.name(),
            "it lies on " + field.grid() + ", but {site} in the output says that it is one site's.",
            "Write * in place of {site}, or give each site a file with one series.");
      }
    }
    return part(file, index, field, timed ? field.times(file, hints).orElse(null) : null);
  }

  private VariablePart part(DataFile file, int index, Field field, @Nullable TimeSteps times)
      throws IOException {
    StoredFile stored = member.files().get(index);
    return new VariablePart(
        stored,
        member.labels().get(index),
        field,
        member.positions().get(index),
        times,
        ExtraDimension.of(file, field, set));
  }

  private void requireTimes(List<VariablePart> own) {
    int steps =
        own.stream()
            .map(VariablePart::field)
            .filter(f -> f.time() != null)
            .mapToInt(Field::steps)
            .sum();
    if (!timed && steps > 1) {
      throw new InputException(
          own.get(0).place(),
          Text.format(
              "it has %,d time steps, but the records of %s have no time.", steps, set.path()),
          "Name their time column in "
              + set.key("columns.time")
              + ", or average the output first.");
    }
  }

  private static @Nullable Calendar calendar(ObservationSet set) {
    String name = set.sampling().model().calendar();
    try {
      return name == null ? null : Calendar.named(name);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          set.key("model.calendar"), e.getMessage() + ".", "Name one, such as noleap or 360_day.");
    }
  }
}
