package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.cf.field.SiteLabels;
import dev.winnow.cf.grid.Position;
import dev.winnow.cf.stencil.Stencil;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Matches records to a model's sites by name. Towers a few hundred metres apart may stand in a
 * forest and a field, so where both sides name their sites, a site never takes its neighbour's
 * series.
 */
final class SiteMatch {
  /** Sites with different names are the same if they lie within these kilometres. */
  private static final double SAME_PLACE = 0.15;

  /** A site may be run at the centre of its cell, but not this many kilometres from itself. */
  private static final double FURTHEST = 250;

  /** Numbers name the same sites on both sides only if they put them within these kilometres. */
  private static final double FURTHEST_NUMBERED = 25;

  /** The name that a station with none is given after its position. */
  private static final Pattern POSITION = Pattern.compile("[-.\\de]+N [-.\\de]+E");

  private static final int ABSENT = -1;
  private static final int UNNAMED = -2;
  private static final int REPEATED = -3;

  private final Series series;
  private final ObservationSet set;
  private final Records records;
  private final Map<String, Integer> modelCells = new HashMap<>();

  /** For each name that the block's records have, the model's cell or one of the marks above. */
  private final Map<String, Integer> cells = new TreeMap<>();

  private SiteMatch(Series series, ObservationSet set, Records records) {
    this.series = series;
    this.set = set;
    this.records = records;
  }

  /** Returns the match, unless one side has no names, or only numbers that the other lacks. */
  static Optional<SiteMatch> of(Series series, ObservationSet set, Records records) {
    SiteLabels labels = series.first().field().sites();
    if (labels.names().isEmpty()) {
      return Optional.empty();
    }
    SiteMatch match = new SiteMatch(series, set, records);
    match.index(labels.names());
    boolean named = match.cells.values().stream().anyMatch(cell -> cell != UNNAMED);
    Optional<String> astray = match.astray(labels.numbers() ? FURTHEST_NUMBERED : FURTHEST);
    if (labels.numbers() && (astray.isPresent() || !match.anyAgree())) {
      return Optional.empty();
    }
    if (astray.isPresent()) {
      throw new InputException(
          series.first().place(),
          astray.get(),
          "Correct the position on one side, or rename one if they are different sites.");
    }
    return named ? Optional.of(match) : Optional.empty();
  }

  /** Returns each record's site, or nothing if only a lone series with no position is left. */
  Optional<Stencil> stencil() {
    boolean agree = anyAgree();
    double stated = set.sampling().maxDistance();
    Optional<Stencil> unnamed = byPosition(stated);
    Optional<Stencil> renamed = Double.isNaN(stated) ? byPosition(SAME_PLACE) : unnamed;
    if (!agree && renamed.isEmpty() && series.grid().columns() == 1) {
      return Optional.empty();
    }
    Stencil stencil = new Stencil(records.size(), 1);
    for (int r = 0; r < records.size(); r++) {
      int cell = cells.getOrDefault(records.sites()[r], ABSENT);
      Optional<Stencil> near = cell == UNNAMED ? unnamed : agree ? Optional.empty() : renamed;
      if (cell >= 0) {
        stencil.add(r, cell, 1);
      } else if (near.isPresent()) {
        Stencil found = near.get();
        for (int term = 0; term < found.count(r); term++) {
          stencil.add(r, found.index(r, term), found.weight(r, term));
        }
      }
    }
    return Optional.of(stencil);
  }

  /** Returns whether a record found its site by name. */
  boolean isNamed(int record) {
    return cells.getOrDefault(records.sites()[record], ABSENT) >= 0;
  }

  /** Warns of the records' sites that the model does not have. */
  void reportAbsent(Warnings warnings) {
    List<String> absent =
        cells.entrySet().stream()
            .filter(one -> one.getValue() == ABSENT)
            .map(Map.Entry::getKey)
            .toList();
    if (absent.isEmpty()) {
      return;
    }
    String own = Text.list(series.first().field().sites().names());
    warnings.warn(
        anyAgree()
            ? Text.format(
                "the model has no site named %s, so those records of %s are left out. Its sites are"
                    + " %s.",
                Text.list(absent), set.name(), own)
            : Text.format(
                "no site of %s (%s) has the name of one of the model's (%s), so they are matched"
                    + " only where their positions agree. Give them the same names, or set %s to"
                    + " the kilometres within which they are the same site.",
                set.name(), Text.list(absent), own, set.key("max_distance")));
  }

  private void index(List<String> names) {
    for (int cell = 0; cell < names.size(); cell++) {
      modelCells.merge(plain(names.get(cell)), cell, (one, other) -> REPEATED);
    }
    for (String site : records.whole().sites()) {
      cells.computeIfAbsent(site, this::cellOf);
    }
  }

  private int cellOf(String site) {
    if (site.isEmpty() || POSITION.matcher(site).matches()) {
      return UNNAMED;
    }
    // An average of records is named after all their sites.
    int cell =
        modelCells.getOrDefault(
            plain(site), modelCells.getOrDefault(plain(site.split("\\+", -1)[0]), ABSENT));
    // A name that several elements have, as a site's plant types do, tells none apart.
    return cell == REPEATED ? UNNAMED : cell;
  }

  private boolean anyAgree() {
    return cells.values().stream().anyMatch(cell -> cell >= 0);
  }

  private Optional<Stencil> byPosition(double reach) {
    return records.has(Column.LAT) && records.has(Column.LON)
        ? series.grid().stencil(records.column(Column.LAT), records.column(Column.LON), true, reach)
        : Optional.empty();
  }

  /** Describes a site that has one name on both sides and two distant positions. */
  private Optional<String> astray(double kilometres) {
    Records all = records.whole();
    double[] lat = all.column(Column.LAT);
    double[] lon = all.column(Column.LON);
    double limit =
        set.sampling().maxDistance() > kilometres ? set.sampling().maxDistance() : kilometres;
    Set<String> seen = new HashSet<>();
    for (int r = 0; r < all.size(); r++) {
      String site = all.sites()[r];
      int cell = cells.getOrDefault(site, ABSENT);
      if (cell >= 0 && Double.isFinite(lat[r] + lon[r]) && seen.add(site)) {
        Position observed = new Position(lat[r], lon[r]);
        double apart = series.grid().centre(0, cell).map(observed::kilometresTo).orElse(0.0);
        if (apart > limit) {
          return Optional.of(
              Text.format(
                  "its site %s lies %,.0f km from the site of that name in %s.",
                  site, apart, set.path()));
        }
      }
    }
    return Optional.empty();
  }

  /** Spells US-Ne1, us_ne1 and USNe1 alike, and 007 as 7. */
  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[-_\\s]", "").replaceFirst("^0+(?=\\d+$)", "");
  }
}
