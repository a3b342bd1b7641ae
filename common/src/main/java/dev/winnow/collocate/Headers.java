package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.cf.field.Field;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.TimeSteps;
import dev.winnow.study.ObservationSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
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
  private final List<VariablePart> parts = new ArrayList<>();
  private final Set<String> available = new LinkedHashSet<>();

  /** A file may know a variable by another name than the study's: without its group, say. */
  private final Map<String, String> askedAs = new HashMap<>();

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
    for (int f = 0; f < member.files().size(); f++) {
      int index = f;
      parts.addAll(files.read(member.files().get(f), file -> partsIn(file, index)));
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
    return set.variable().names().stream().filter(name -> !available.contains(name)).findFirst();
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
    if (member.dimension() != null
        && parts.stream().allMatch(p -> p.field().layout().member() < 0)) {
      throw new InputException(
          parts.get(0).place(),
          "it lacks the dimension " + member.dimension() + ", so every member would be the same.",
          "Correct " + set.key("variable") + " or the wave's member_dimension.");
    }
    boolean varies = parts.stream().anyMatch(part -> part.times() != null);
    List<Series> series = new ArrayList<>();
    for (String name : set.variable().names()) {
      List<VariablePart> own =
          parts.stream()
              .filter(p -> name.equals(askedAs.get(p.field().variable().name())))
              .toList();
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
    for (int f = 0; f < member.files().size(); f++) {
      int index = f;
      found.addAll(files.read(member.files().get(f), file -> apart(file, index, name, of.first())));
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
    return List.of(
        new VariablePart(
            part.file(),
            field,
            part.position(),
            part.times(),
            ExtraDimension.of(file, field, set)));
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

  private List<VariablePart> partsIn(DataFile file, int index) throws IOException {
    available.addAll(file.variables().keySet());
    List<VariablePart> found = new ArrayList<>();
    for (String name : set.variable().names()) {
      Variable variable = file.variables().get(name);
      if (variable != null) {
        available.add(name);
        askedAs.put(variable.name(), name);
        found.add(part(file, index, variable));
      }
    }
    return found.stream().map(part -> withBounds(part, found)).toList();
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
        return new VariablePart(part.file(), part.field(), part.position(), steps, part.extras());
      }
    }
    return part;
  }

  private static List<String> timeDimension(VariablePart part) {
    return Objects.requireNonNull(part.field().time()).dimensions();
  }

  private VariablePart part(DataFile file, int index, Variable variable) throws IOException {
    Field field = Field.of(file, variable, member.dimension(), hints);
    return part(file, index, field, timed ? field.times(file, hints).orElse(null) : null);
  }

  private VariablePart part(DataFile file, int index, Field field, @Nullable TimeSteps times)
      throws IOException {
    StoredFile stored = member.files().get(index);
    return new VariablePart(
        stored, field, member.positions().get(index), times, ExtraDimension.of(file, field, set));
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
