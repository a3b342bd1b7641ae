package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.units.Conversion;
import dev.winnow.cf.vertical.Formula;
import dev.winnow.cf.vertical.LevelSearch;
import dev.winnow.cf.vertical.Measure;
import dev.winnow.cf.vertical.Vertical;
import dev.winnow.expression.Expression;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides whether records are placed among the levels of a variable, and by what coordinate. */
record LevelFinder(
    OpenFiles files, Headers headers, ObservationSet set, Records records, Series variable) {
  /** A lone level up to this many metres high is a surface diagnostic, as 10 m wind is. */
  private static final double SURFACE = 10;

  /** WRF's suffix for the dimension of the faces between levels. */
  private static final String STAGGERED = "_stag";

  /**
   * Returns the levels by the study's coordinate, or else by one that the file declares, or else by
   * what the member's files show.
   */
  @Nullable MemberLevels find(List<Vertical> declared) throws MemberFailure {
    for (Measure key : List.of(Measure.PRESSURE, Measure.HEIGHT, Measure.DEPTH)) {
      Expression stated = set.sampling().model().vertical().get(key.key());
      Measure measure = stated != null && key == Measure.PRESSURE ? pressure(stated) : key;
      if (stated != null && observed(measure).isPresent()) {
        return stated(measure, stated, declared);
      }
    }
    List<Vertical> free =
        declared.stream()
            .filter(vertical -> isFree(vertical.name()))
            .sorted(Comparator.comparingInt(vertical -> -count(vertical.name())))
            .toList();
    for (Vertical vertical : free) {
      if (!vertical.isNominal() && observed(vertical.formula().measure()).isPresent()) {
        return declaredOrShown(vertical);
      }
    }
    boolean placed = Stream.of(Measure.values()).map(MemberLevels::column).anyMatch(records::has);
    return placed ? undeclared(free) : null;
  }

  private Measure pressure(Expression stated) throws MemberFailure {
    return files.read(
        variable.first().file(),
        file ->
            stated.names().stream()
                .flatMap(name -> Stream.ofNullable(file.variables().get(name)))
                .map(Measure::ofPressure)
                .findFirst()
                .orElse(Measure.PRESSURE));
  }

  private @Nullable MemberLevels stated(
      Measure measure, Expression expression, List<Vertical> declared) throws MemberFailure {
    for (Vertical vertical : declared) {
      if (vertical.coordinate().name().equals(expression.toString())
          && vertical.formula().measure().sources().contains(measure)
          && (vertical.isNominal() || !vertical.isPlain())) {
        if (!isFree(vertical.name())) {
          return null;
        }
        MemberLevels shown = vertical.isNominal() ? shown(vertical.name()) : null;
        return shown == null ? declared(vertical) : shown;
      }
    }
    List<ExtraDimension> free =
        variable.first().extras().stream().filter(e -> isFree(e.name())).toList();
    if (free.isEmpty()) {
      return null;
    }
    // Of several long dimensions, all but this are refused for want of a selection.
    ExtraDimension level =
        free.stream().filter(e -> e.length() > 1).findFirst().orElse(free.get(0));
    Formula formula = Formula.of(measure, expression, UnitRule.isSum(expression));
    return levels(level.name(), formula, List.of());
  }

  /** An extract of a model's output may have lost a formula's terms, and kept a pressure field. */
  private @Nullable MemberLevels declaredOrShown(Vertical vertical) throws MemberFailure {
    try {
      return declared(vertical);
    } catch (MemberFailure failure) {
      MemberLevels shown = shown(vertical.name());
      if (shown == null) {
        throw failure;
      }
      return shown;
    }
  }

  /** Looks for what places levels that no coordinate does, and refuses those left in doubt. */
  private @Nullable MemberLevels undeclared(List<Vertical> free) throws MemberFailure {
    List<ExtraDimension> open =
        variable.first().open().stream().filter(e -> isFree(e.name())).toList();
    List<Vertical> nominal = free.stream().filter(Vertical::isNominal).toList();
    for (String name :
        Stream.concat(nominal.stream().map(Vertical::name), open.stream().map(ExtraDimension::name))
            .distinct()
            .toList()) {
      MemberLevels levels = shown(name);
      if (levels != null) {
        return levels;
      }
    }
    LevelRefusals refusals = new LevelRefusals(set, variable.first(), records);
    for (Vertical vertical : nominal) {
      // A probe for a member's own levels has no records, and can do without a lone one.
      if (observed(vertical.formula().measure()).isPresent()
          && (count(vertical.name()) > 1 || records.size() > 0)) {
        throw refusals.nominal(vertical, search(vertical.name()).suggestion());
      }
    }
    for (ExtraDimension extra : open) {
      refusals.explain(extra, free);
    }
    return null;
  }

  private @Nullable MemberLevels shown(String name) throws MemberFailure {
    LevelSearch search = search(name);
    for (Formula formula : files.read(variable.first().file(), search::formulas)) {
      if (observed(formula.measure()).isPresent()) {
        return levels(name, formula, List.of());
      }
    }
    return null;
  }

  private LevelSearch search(String name) throws MemberFailure {
    Map<String, Variable> all =
        new LinkedHashMap<>(files.read(variable.first().file(), DataFile::variables));
    for (StoredFile file : headers.member().files()) {
      files.read(file, DataFile::variables).forEach(all::putIfAbsent);
    }
    return new LevelSearch(all, variable.first().field().variable(), name);
  }

  private @Nullable MemberLevels declared(Vertical vertical) throws MemberFailure {
    if (count(vertical.name()) > 1
        || !vertical.isPlain()
        || !vertical.formula().measure().fits(vertical.coordinate())
        || vertical.coordinate().rank() > 1) {
      return levels(vertical.name(), vertical.formula(), List.of());
    }
    List<Double> extent = files.read(variable.first().file(), file -> extent(file, vertical));
    boolean atSurface =
        vertical.formula().measure() == Measure.HEIGHT
            && extent.get(0) >= 0
            && extent.get(1) <= SURFACE;
    return atSurface ? null : levels(vertical.name(), vertical.formula(), extent);
  }

  /** Returns the least and greatest position in a lone level. */
  private List<Double> extent(DataFile file, Vertical vertical) throws IOException {
    Variable coordinate = vertical.coordinate();
    Variable bounds = file.variables().get(coordinate.text("bounds"));
    double[] ends = file.values(bounds != null && bounds.size() == 2 ? bounds : coordinate);
    Conversion conversion =
        Conversion.between(coordinate.text("units"), vertical.formula().measure().units())
            .orElseThrow();
    double[] sorted = Arrays.stream(ends).map(conversion::apply).sorted().toArray();
    return List.of(sorted[0], sorted[sorted.length - 1]);
  }

  private MemberLevels levels(String name, Formula formula, List<Double> extent)
      throws MemberFailure {
    String key = set.key("model." + formula.measure().key());
    List<List<VariablePart>> found = new ArrayList<>();
    for (String input : formula.inputs()) {
      found.add(headers.term(input, variable, key).stream().map(part -> top(part, name)).toList());
    }
    List<ExtraDimension> along =
        found.stream().flatMap(parts -> parts.get(0).open().stream()).toList();
    int count = count(name);
    if (along.isEmpty() && count > 1) {
      throw misfit(found.get(0).get(0), name, formula);
    }
    boolean staggered =
        !formula.shares().isEmpty()
            || along.stream().anyMatch(extra -> extra.name().equals(name + STAGGERED));
    List<Series> terms = new ArrayList<>();
    List<List<Conversion>> conversions = new ArrayList<>();
    for (int t = 0; t < found.size(); t++) {
      List<VariablePart> parts = new ArrayList<>();
      for (VariablePart part : found.get(t)) {
        parts.add(onLevels(part, name, staggered ? count + 1 : count, formula));
      }
      Series term = Series.join(parts, true);
      boolean measured = formula.terms().get(t).measured();
      terms.add(term);
      conversions.add(
          term.parts().stream()
              .map(part -> measured ? conversion(part, formula.measure()) : Conversion.NONE)
              .toList());
    }
    Layers layers = new Layers(along.stream().limit(1).map(extra -> extra.named(name)).toList());
    Measure observed = observed(formula.measure()).orElseThrow();
    return new MemberLevels(
        name, count, formula, terms, conversions, layers, observed, extent, set.modelOnly());
  }

  /** Narrows CLM's ground levels to those of its soil, which are the top few. */
  private VariablePart top(VariablePart part, String name) {
    List<ExtraDimension> extras =
        part.extras().stream()
            .map(
                e ->
                    LevelSearch.isTopOf(name, e.name()) && e.length() >= count(name)
                        ? new ExtraDimension(
                            name, e.dimension(), 0, e.values().subList(0, count(name)), List.of())
                        : e)
            .toList();
    return part.with(part.field(), part.times(), extras);
  }

  /** Names a term's one long dimension as the levels; ECHAM keeps coefficients along another. */
  private VariablePart onLevels(VariablePart part, String name, int count, Formula formula) {
    List<ExtraDimension> open = part.open();
    for (ExtraDimension extra : open) {
      boolean same =
          extra.name().equals(name)
              || extra.name().equals(name + STAGGERED)
              || part.field().variable().rank() == 1;
      if (!same || open.size() > 1 || extra.length() != count) {
        throw misfit(part, name, formula);
      }
    }
    List<ExtraDimension> extras =
        part.extras().stream().map(e -> e.length() > 1 ? e.named(name) : e).toList();
    return part.with(part.field(), part.times(), extras);
  }

  private InputException misfit(VariablePart term, String name, Formula formula) {
    return new InputException(
        term.place(),
        Text.format(
            "it does not give one %s for each %s of %s.",
            formula.measure().key(), name, variable.first().field().variable().name()),
        Text.format(
            "Name what does in %s, and reduce other dimensions in %s.",
            set.key("model." + formula.measure().key()), set.key("select")));
  }

  private Conversion conversion(VariablePart part, Measure measure) {
    String units = part.field().units();
    if (units == null) {
      return Conversion.NONE;
    }
    return Conversion.between(units, measure.units())
        .orElseThrow(
            () ->
                new InputException(
                    part.place(),
                    "its units, "
                        + Text.quoted(units)
                        + ", are not those of a "
                        + measure.key()
                        + ".",
                    Text.format(
                        "Give an expression in %s as %s, such as %s * 1.",
                        measure.units(),
                        set.key("model." + measure.key()),
                        part.field().variable().name())));
  }

  private int count(String name) {
    return variable.first().extras().stream()
        .filter(extra -> extra.name().equals(name))
        .mapToInt(ExtraDimension::length)
        .findFirst()
        .orElse(1);
  }

  private boolean isFree(String name) {
    return !set.sampling().select().containsKey(name);
  }

  /** Returns what the records have that can be compared with a coordinate of the model. */
  private Optional<Measure> observed(Measure measure) {
    return measure.sources().stream()
        .filter(own -> records.has(MemberLevels.column(own)))
        .findFirst();
  }
}
