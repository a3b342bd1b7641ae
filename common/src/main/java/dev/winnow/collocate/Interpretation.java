package dev.winnow.collocate;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.cf.field.Field;
import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.SingleCell;
import dev.winnow.cf.grid.ZonalGrid;
import dev.winnow.cf.time.TimeAxis;
import dev.winnow.cf.units.Conversion;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells the user how a member's output was understood for some records, and what is in doubt. */
record Interpretation(ObservationSet set, RecordFrame frame, Records records, MemberOutput output) {
  /** How WRF, ICON and others describe a total that grows through the whole run. */
  private static final Pattern RUNNING_TOTAL =
      Pattern.compile("ACCUMULATED .*|(?i:.*since (the )?(model |simulation )?start.*)");

  /** Returns a line on its positions, levels, steps and units. */
  String describe(UnitRule units) {
    Field field = output.leading().first().field();
    List<String> clauses = new ArrayList<>();
    clauses.add(
        set.variable()
            + " on "
            + field.grid()
            + (field.positions().isEmpty() ? "" : ", placed by " + field.positions())
            + (SiteMatch.of(output.leading(), set, records).isPresent() ? ", matched by name" : "")
            + spatialMean(field.grid()));
    MemberLevels levels = output.levels();
    if (levels != null) {
      clauses.add(
          Text.format(
              "%s in %s, from %s",
              Text.count(levels.count(), "level"),
              levels.formula().measure().key(),
              Text.list(levels.formula().inputs())));
    }
    set.sampling().select().forEach((name, choice) -> clauses.add(name + " " + choice));
    TimeAxis time = output.leading().time();
    clauses.add(time == null ? "one field for all times" : time.toString());
    CellMethod combination = new TimeRule(set, frame, records, output).combination();
    if (time != null && records.has(Column.START) && combination != CellMethod.OTHER) {
      clauses.add("the " + combination.noun() + " over each record's interval");
    }
    clauses.add(unitsClause(units));
    return String.join("; ", clauses);
  }

  private String spatialMean(Grid grid) {
    if (Footprints.isAreaMean(grid, set, frame, records)) {
      return ", as its area-weighted mean";
    }
    boolean zonal = frame.cells() != null && frame.cells().grid() instanceof ZonalGrid;
    return zonal && grid.columns() > 1 ? ", as its zonal means" : "";
  }

  private String unitsClause(UnitRule units) {
    List<Series> variables = output.variables();
    boolean kept = UnitRule.isSum(set.variable());
    String stated = kept ? units.units(variables.get(0).first()) : set.sampling().model().units();
    if (stated == null) {
      return "no units, so not converted";
    }
    Conversion conversion =
        kept ? units.conversions(variables.get(0), variables).get(0) : units.ofResult();
    if (conversion.equals(Conversion.NONE)) {
      return "in " + stated;
    }
    String target = units.ofValues(variables);
    if (target != null && Conversion.isPerMonth(stated) != Conversion.isPerMonth(target)) {
      return Text.format("in %s, converted to %s by each month's length", stated, target);
    }
    return Text.format(
        "in %s, converted to %s (times %s%s)",
        stated,
        target,
        Text.rounded(conversion.scale(), 6),
        conversion.offset() == 0 ? "" : ", plus " + Text.rounded(conversion.offset(), 6));
  }

  /** Warns of each reading that is likely but not certain. */
  void reportDoubts(OpenFiles files, Field.Hints hints, Warnings warnings) throws MemberFailure {
    VariablePart part = output.leading().first();
    Field field = part.field();
    new TimeRule(set, frame, records, output).reportDoubts(warnings);
    if (records.has(Column.TIME)
        && !set.modelOnly()
        && files.read(part.file(), field::lacksTimes)) {
      warnings.warn(
          Text.format(
              "%s has a dimension of time but no times, so its one step stands for every record of"
                  + " %s, whatever the date. If it should not, give the file a time coordinate.",
              part.place(), set.name()));
    }
    if (records.has(Column.START) && isRunningTotal(field.variable())) {
      warnings.warn(
          Text.format(
              "%s is described as a total since the run began, and Winnow does not take its"
                  + " differences. If the records of %s are totals over their own intervals, write"
                  + " the model's totals for each step first.",
              part.place(), set.name()));
    }
    files
        .read(part.file(), file -> field.whyNominal(file, hints))
        .ifPresent(
            why ->
                warnings.warn(
                    Text.format(
                        "%s is placed by its axes, but %s. Where the grid is not regular, as near"
                            + " an ocean model's pole, those are not its true positions: name the"
                            + " file that has them in %s.",
                        part.place(), why, set.key("model.grid"))));
  }

  /** Warns of records that may not have been given their own place's values. */
  void reportPlaces(Warnings warnings) {
    VariablePart part = output.leading().first();
    Field field = part.field();
    if (Footprints.isAreaMean(field.grid(), set, frame, records)
        && set.method() != ObservationSet.Method.AREA) {
      warnings.warn(
          Text.format(
              "%s has no horizontal position, so it is compared with the area-weighted mean of all"
                  + " of %s. Set %s to area if that is meant. If it is one site's, give its lat and"
                  + " lon.",
              set.path(), part.place(), set.key("method")));
    }
    Optional<SiteMatch> named = SiteMatch.of(output.leading(), set, records);
    named.ifPresent(match -> match.reportAbsent(warnings));
    if (named.isEmpty() && field.grid() instanceof SingleCell) {
      reportSharedSeries(part, warnings);
    }
  }

  private static boolean isRunningTotal(Variable variable) {
    return Stream.of("description", "long_name")
        .map(variable::text)
        .anyMatch(RUNNING_TOTAL.asMatchPredicate());
  }

  private void reportSharedSeries(VariablePart part, Warnings warnings) {
    List<String> sites =
        Stream.of(records.whole().sites()).filter(name -> !name.isEmpty()).distinct().toList();
    if (sites.size() > 1) {
      warnings.warn(
          Text.format(
              "%s is one series with no site's name, so it may serve several sites of %s: %s. Keep"
                  + " one site's records, unless they are meant to share it.",
              part.place(), set.name(), Text.list(sites)));
    }
  }
}
