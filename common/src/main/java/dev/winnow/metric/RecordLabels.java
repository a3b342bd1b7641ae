package dev.winnow.metric;

import dev.winnow.metric.RecordGroups.Group;
import dev.winnow.metric.ShardPartitioner.Layout;
import dev.winnow.study.Recipe;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The labels of a shard's records, which are numbered through its pieces in order. */
final class RecordLabels {
  private final Recipe recipe;
  private final List<Layout> pieces;

  /**
   * Some records that are reduced together.
   *
   * @param yearless what their output is called in any year
   * @param first the group of the first of them
   * @param year the earliest year that any of them counts in
   * @param parts the groups of a first reduction, if there is one
   */
  record Batch(
      OutputId id, OutputId yearless, Group first, int year, int[] records, List<Part> parts) {}

  /** Some records, and the earliest year that any of them counts in. */
  record Part(int year, int[] records) {}

  private record Key(OutputId id, int year) {}

  RecordLabels(Recipe recipe, List<Layout> pieces) {
    this.recipe = recipe;
    this.pieces = pieces;
  }

  /** Returns the records of each site and level. */
  List<int[]> series() {
    Map<List<String>, IntStream.Builder> series = new LinkedHashMap<>();
    deal(
        group ->
            List.of(
                series.computeIfAbsent(
                    List.of(group.label().site(), group.label().level()),
                    key -> IntStream.builder())));
    return series.values().stream().map(records -> records.build().toArray()).toList();
  }

  /** Returns the records of each output, or of each output in each year. */
  List<Batch> batches(boolean byYear) {
    Map<Key, Draft> drafts = new LinkedHashMap<>();
    deal(
        group -> {
          GroupKey label = group.label();
          List<IntStream.Builder> lists = new ArrayList<>();
          for (String region : label.regions()) {
            Draft draft =
                drafts.computeIfAbsent(
                    new Key(label.id(recipe, region), byYear ? label.year() : 0),
                    key -> new Draft(group, region));
            draft.year = Math.min(draft.year, label.year());
            lists.add(draft.records);
            if (label.inner() != null) {
              lists.add(draft.part(label.inner()));
            }
          }
          return lists;
        });
    return drafts.values().stream().map(draft -> draft.finish(recipe)).toList();
  }

  /** Adds each record's number to the lists that its group belongs in. */
  private void deal(Function<Group, List<IntStream.Builder>> listsOf) {
    Map<GroupKey, List<IntStream.Builder>> known = new HashMap<>();
    int record = 0;
    for (Layout piece : pieces) {
      List<List<IntStream.Builder>> lists = new ArrayList<>();
      for (Group group : piece.groups()) {
        lists.add(known.computeIfAbsent(group.label(), label -> listsOf.apply(group)));
      }
      for (int group : piece.of()) {
        for (IntStream.Builder list : lists.get(group)) {
          list.add(record);
        }
        record++;
      }
    }
  }

  private static final class PartDraft {
    private final IntStream.Builder records = IntStream.builder();
    private int year = Integer.MAX_VALUE;
  }

  private static final class Draft {
    private final Group first;
    private final String region;
    private final IntStream.Builder records = IntStream.builder();
    private final Map<GroupKey, PartDraft> parts = new LinkedHashMap<>();
    private int year = Integer.MAX_VALUE;

    Draft(Group first, String region) {
      this.first = first;
      this.region = region;
    }

    IntStream.Builder part(GroupKey inner) {
      PartDraft part = parts.computeIfAbsent(inner.withoutYear(), key -> new PartDraft());
      part.year = Math.min(part.year, inner.year());
      return part.records;
    }

    Batch finish(Recipe recipe) {
      GroupKey label = first.label();
      return new Batch(
          label.id(recipe, region),
          label.yearless(recipe, region),
          first,
          year,
          records.build().toArray(),
          parts.values().stream()
              .map(part -> new Part(part.year, part.records.build().toArray()))
              .toList());
    }
  }
}
