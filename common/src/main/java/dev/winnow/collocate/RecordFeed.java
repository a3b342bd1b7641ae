package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Warnings;
import dev.winnow.cf.time.Climatology;
import dev.winnow.cf.time.TimeAxis;
import dev.winnow.observation.Column;
import dev.winnow.observation.ObservationFiles;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import dev.winnow.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An observation set's records as they are to be collocated: checked, and averaged if asked. */
public final class RecordFeed {
  /** Members that are compared to find one with every time step. */
  private static final int TRIED = 5;

  /** A fault of the study shows in any records, and stencils for a whole block take a while. */
  private static final int CHECKED_RECORDS = 1 << 12;

  private final Table.Source source;
  private final ObservationSet set;
  private final List<Member> members;
  private final Averager averager;
  private final List<Member> standard = new ArrayList<>();
  private boolean hasModelAxes;
  private @Nullable Warnings doubts;
  private final List<TimeAxis> modelAxes = new ArrayList<>();

  /** Only records of one kind can be averaged together. */
  public record Kind(RecordFrame frame, List<Column> columns) {}

  /** Takes each block that is to be averaged, with its {@link KeyedRecords#keys}. */
  public interface Averager {
    void add(Kind kind, Records records, long[] keys);
  }

  private RecordFeed(
      Table.Source source, ObservationSet set, List<Member> members, Averager averager) {
    this.averager = averager;
    this.source = source;
    this.set = set;
    this.members = members;
  }

  /**
   * Hands on the records in blocks. It keeps every average in memory, and so needs no Spark.
   *
   * @param doubts takes what is left in doubt once the first block has been checked against the
   *     members' headers; null for no such check
   */
  public static void read(
      Table.Source source,
      ObservationSet set,
      List<Member> members,
      @Nullable Warnings doubts,
      BiConsumer<RecordFrame, Records> sink) {
    Map<Kind, CellAverages> averages = new LinkedHashMap<>();
    read(
        source,
        set,
        members,
        doubts,
        sink,
        (kind, records, keys) ->
            averages
                .computeIfAbsent(kind, k -> new CellAverages(k.columns()))
                .add(KeyedRecords.of(0, records, keys)));
    averages.forEach(
        (kind, sums) ->
            sums.finish(Records.BLOCK)
                .forEach(block -> sink.accept(kind.frame(), block.records())));
  }

  /** Hands the blocks to the averager if the set is to be averaged, and otherwise to the sink. */
  public static void read(
      Table.Source source,
      ObservationSet set,
      List<Member> members,
      @Nullable Warnings doubts,
      BiConsumer<RecordFrame, Records> sink,
      Averager averager) {
    if (set.modelOnly()) {
      new ModelRecords(source.storage(), set).read(members, source.warnings(), sink);
      return;
    }
    RecordFeed feed = new RecordFeed(source, set, members, averager);
    feed.doubts = doubts;
    new ObservationFiles(source, set)
        .read(
            Records.BLOCK,
            (frame, records) -> feed.take(feed.withModelYears(frame), records, sink));
  }

  /**
   * A climatology may meet the mean of all the model's years. Those are settled once, so that a
   * member that stopped early fails, and is not averaged over fewer.
   */
  private RecordFrame withModelYears(RecordFrame frame) {
    Climatology climatology = frame.climatology();
    if (climatology == null) {
      return frame;
    }
    for (int m = 0; !hasModelAxes && m < members.size() && modelAxes.size() < TRIED; m++) {
      try (OpenFiles files = new OpenFiles(source.storage(), set.reading().format())) {
        Headers headers = new Headers(files, members.get(m), set, true);
        // Sites with files of their own each have their own years.
        if (SiteFiles.of(headers, set).isEmpty()) {
          headers.variables().stream()
              .flatMap(one -> Stream.ofNullable(one.time()))
              .findFirst()
              .ifPresent(modelAxes::add);
        }
      } catch (MemberFailure expected) {
        // One member's failure is not the study's fault, so the next is tried.
      }
    }
    hasModelAxes = true;
    return modelAxes.stream()
        .sorted(Comparator.comparingInt(TimeAxis::size))
        .skip(modelAxes.size() / 2)
        .findFirst()
        .map(usual -> frame.with(climatology.against(usual)))
        .orElse(frame);
  }

  private void take(RecordFrame frame, Records records, BiConsumer<RecordFrame, Records> sink) {
    if (doubts != null) {
      int[] first = IntStream.range(0, Math.min(records.size(), CHECKED_RECORDS)).toArray();
      Collocator collocator = new Collocator(source.storage(), set, frame, records.select(first));
      collocator.check(members);
      collocator.reportDoubts(members, doubts);
      doubts = null;
    }
    if (!set.sampling().average()) {
      sink.accept(frame, records);
      return;
    }
    if (set.method() == ObservationSet.Method.AREA) {
      throw new InputException(
          set.key("average"),
          "averaged records have no cell of their own to take an area mean over.",
          "Remove it, or " + set.key("method") + ".");
    }
    Kind kind = new Kind(frame.asPoints(), List.copyOf(records.columns()));
    Collocator collocator = new Collocator(source.storage(), set, frame, records);
    averager.add(kind, records, CellAverages.keys(records, keys(collocator)));
  }

  /** Every block takes its cells and steps from one member, which must not have stopped early. */
  private long[] keys(Collocator collocator) {
    long[] best = null;
    String failure = "no member was found";
    int tried = 0;
    for (Member member : standard.isEmpty() ? members : List.copyOf(standard)) {
      try {
        long[] keys = collocator.cellsAndSteps(member);
        if (best == null || outside(keys) < outside(best)) {
          best = keys;
          standard.clear();
          standard.add(member);
        }
        if (++tried == TRIED) {
          break;
        }
      } catch (MemberFailure e) {
        failure = "member " + member.id() + ": " + e.getMessage();
      }
    }
    if (best == null) {
      throw new InputException(
          set.key("average"),
          "no member can give the cells to average over (" + failure + ").",
          "Mend the members' output.");
    }
    return best;
  }

  private static long outside(long[] keys) {
    return Arrays.stream(keys).filter(key -> key < 0).count();
  }
}
