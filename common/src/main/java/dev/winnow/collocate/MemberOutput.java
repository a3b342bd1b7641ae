package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.cf.vertical.Vertical;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an observation set needs of one member's output, all on one grid and one time axis.
 *
 * @param variables those of the set's expression
 * @param leading the series whose grid and time axis stand for all
 * @param levels where its levels lie, if the records are placed among them
 */
record MemberOutput(
    List<Series> variables, Series leading, Layers layers, @Nullable MemberLevels levels) {
  static MemberOutput of(OpenFiles files, Headers headers, ObservationSet set, Records records)
      throws MemberFailure {
    List<Series> variables = headers.variables();
    Series deepest =
        variables.stream()
            .max(Comparator.comparingInt(series -> series.first().open().size()))
            .orElseThrow();
    VariablePart part = deepest.first();
    List<String> extras = part.extras().stream().map(ExtraDimension::name).toList();
    List<Vertical> declared =
        files.read(part.file(), file -> Vertical.find(file, part.field().variable(), extras));

    Set<String> selectable = new HashSet<>();
    variables.forEach(one -> one.first().extras().forEach(extra -> selectable.add(extra.name())));
    declared.forEach(vertical -> selectable.add(vertical.name()));
    Layers.requireSelectable(part, selectable, set);

    MemberLevels levels = new LevelFinder(files, headers, set, records, deepest).find(declared);
    Layers layers = Layers.of(variables, levels == null ? null : levels.name(), set);
    List<Series> all = new ArrayList<>(variables);
    all.addAll(levels == null ? List.of() : levels.terms());
    all.sort(Comparator.comparing(Series::isUniform));
    Series leading = all.stream().filter(one -> one.time() != null).findFirst().orElse(all.get(0));
    for (Series one : all) {
      requireAligned(leading, one, set);
    }
    return new MemberOutput(variables, leading, layers, levels);
  }

  private static void requireAligned(Series leading, Series other, ObservationSet set)
      throws MemberFailure {
    String name = leading.first().field().variable().name();
    if (!other.isUniform() && !other.grid().equals(leading.grid())) {
      throw new InputException(
          other.first().place(),
          "it is not on the same grid as " + name + ", so they cannot be combined cell by cell.",
          "Use variables of one grid in " + set.key("variable") + ".");
    }
    // Two experiments, such as the present day and 1850, may each count their own years.
    boolean experiments = !leading.first().label().stream().equals(other.first().label().stream());
    if (leading.time() != null
        && other.time() != null
        && !other.time().hasSameSteps(leading.time())
        && !(experiments && other.time().hasSameStepsInOtherYears(leading.time()))) {
      throw new MemberFailure(other.first().place() + " has other time steps than " + name);
    }
  }
}
