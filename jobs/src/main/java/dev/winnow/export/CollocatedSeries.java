package dev.winnow.export;

import dev.winnow.cf.time.Calendar;
import dev.winnow.diagnosis.Envelope;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.tables.CollocationIndex;
import dev.winnow.stage.tables.RecordTable;
import dev.winnow.stage.tables.RecordTable.Block;
import dev.winnow.stage.tables.ValueTable;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a published wave's collocated values as time series and profiles. */
public final class CollocatedSeries {
  /** Records × members that are held at once. */
  private static final int MAX_VALUES = 10_000_000;

  private static final int MAX_PLACES = 400;

  private final Folder folder;
  private final CollocationIndex facts;

  /**
   * One site's envelope.
   *
   * @param site empty for the mean of records that have no site's name
   * @param axis {@code time}, in seconds since 1970 in the Gregorian calendar, or a level's column
   * @param partial whether it rests on only some of the records
   */
  public record Series(String set, String site, String axis, boolean partial, Envelope envelope) {}

  private CollocatedSeries(Folder folder, CollocationIndex facts) {
    this.folder = folder;
    this.facts = facts;
  }

  /** Opens a wave, if it has model output. */
  public static Optional<CollocatedSeries> of(Session session, Summary.Wave wave) {
    return Optional.ofNullable(wave.stages().get(Step.COLLOCATE.verb()))
        .map(
            stage -> {
              Manifest<CollocationIndex> done =
                  session.workspace().open(stage.folder(), CollocationIndex.class);
              return new CollocatedSeries(session.folder(done), done.facts());
            });
  }

  /** Returns the units of each set whose files or study give them. */
  public Map<String, String> units() {
    Map<String, String> units = new HashMap<>();
    facts.blocks().stream()
        .filter(block -> !block.units().isEmpty())
        .forEach(block -> units.put(block.set(), block.units()));
    return units;
  }

  /** Returns how many values {@link #read} goes through. */
  public long size() {
    return firstBlocks().mapToLong(Block::size).sum() * facts.roster().members().size();
  }

  private Stream<Block> firstBlocks() {
    return facts.blocks().stream()
        .filter(block -> !facts.modelOnly().containsKey(block.set()))
        .filter(
            block ->
                block.index() == 0
                    || !facts.blocks().get(block.index() - 1).set().equals(block.set()));
  }

  /** Returns each set's best observed sites, with about this many places along the axes in all. */
  public List<Series> read(int places) {
    List<Block> blocks = firstBlocks().toList();
    List<Series> series = new ArrayList<>();
    for (Block block : blocks) {
      Records records = RecordTable.read(folder, block);
      Stream.of(Column.PRESSURE, Column.HEIGHT, Column.DEPTH, Column.TIME)
          .filter(axis -> records.has(axis) && varies(records, axis))
          .findFirst()
          .ifPresent(axis -> series.addAll(read(block, records, axis, places / blocks.size())));
    }
    return series;
  }

  /** Stations at different heights do not make a profile: the axis must vary within a site. */
  private static boolean varies(Records records, Column axis) {
    double[] at = records.column(axis);
    Map<String, Double> first = new HashMap<>();
    return IntStream.range(0, at.length)
        .filter(r -> Double.isFinite(at[r]))
        .anyMatch(r -> first.computeIfAbsent(records.sites()[r], site -> at[r]) != at[r]);
  }

  private List<Series> read(Block block, Records records, Column axis, int places) {
    double[] at = records.column(axis).clone();
    if (axis == Column.TIME) {
      Calendar calendar = block.timeCalendar();
      Calendar gregorian = Calendar.named("proleptic_gregorian");
      Arrays.setAll(at, r -> Double.isNaN(at[r]) ? at[r] : calendar.stretch(at[r], gregorian));
    }
    List<int[]> sites = sites(records, at, places);
    List<String> members = facts.roster().members();
    long total = sites.stream().mapToLong(rows -> rows.length).sum();
    long stride = 1 + total * members.size() / MAX_VALUES;
    List<int[]> thinned =
        sites.stream()
            .map(
                rows ->
                    IntStream.range(0, rows.length)
                        .filter(i -> i % stride == 0)
                        .map(i -> rows[i])
                        .toArray())
            .toList();
    List<List<double[]>> values =
        Stream.<List<double[]>>generate(ArrayList::new).limit(sites.size()).toList();
    for (ValueTable.Part part : facts.parts()) {
      if (part.block() == block.index()) {
        ValueTable.read(
            folder,
            part,
            members,
            (member, m) -> {
              for (int s = 0; s < thinned.size(); s++) {
                values.get(s).add(pick(member.values(), thinned.get(s)));
              }
            });
      }
    }
    boolean partial =
        stride > 1
            || facts.blocks().stream().filter(one -> one.set().equals(block.set())).count() > 1;
    List<Series> series = new ArrayList<>();
    for (int s = 0; s < thinned.size(); s++) {
      int[] rows = thinned.get(s);
      Envelope envelope =
          Envelope.of(
              pick(at, rows),
              pick(records.column(Column.OBSERVED), rows),
              values.get(s),
              MAX_PLACES);
      if (envelope.at().length > 1) {
        series.add(
            new Series(block.set(), records.sites()[rows[0]], axis.key(), partial, envelope));
      }
    }
    return series;
  }

  /** Returns the rows of the sites that have most, as many as the places allow and at least one. */
  private static List<int[]> sites(Records records, double[] at, int places) {
    Map<String, IntStream.Builder> bySite = new TreeMap<>();
    double[] observed = records.column(Column.OBSERVED);
    for (int r = 0; r < at.length; r++) {
      if (Double.isFinite(observed[r]) && Double.isFinite(at[r])) {
        bySite.computeIfAbsent(records.sites()[r], site -> IntStream.builder()).add(r);
      }
    }
    List<int[]> chosen = new ArrayList<>();
    int left = places;
    for (int[] rows :
        bySite.values().stream()
            .map(builder -> builder.build().toArray())
            .sorted(Comparator.comparingInt(own -> -own.length))
            .toList()) {
      left -= Math.max(20, Math.min(MAX_PLACES, rows.length));
      if (left < 0 && !chosen.isEmpty()) {
        break;
      }
      chosen.add(rows);
    }
    return chosen;
  }

  private static double[] pick(double[] values, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
  }
}
