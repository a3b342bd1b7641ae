package dev.winnow.stage.reduce;

import dev.winnow.base.Warnings;
import dev.winnow.collocate.Collocated;
import dev.winnow.engine.Engine;
import dev.winnow.metric.Gaps;
import dev.winnow.metric.GroupResults;
import dev.winnow.metric.Output;
import dev.winnow.metric.Profiles;
import dev.winnow.metric.Quantities;
import dev.winnow.metric.Scope;
import dev.winnow.metric.Selection;
import dev.winnow.metric.Windows;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.stage.core.Shuffles;
import dev.winnow.stage.tables.CollocationIndex;
import dev.winnow.stage.tables.RecordTable;
import dev.winnow.stage.tables.RecordTable.Block;
import dev.winnow.stage.tables.ValueTable;
import dev.winnow.study.Recipe;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Summary.RecordCount;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Reduces a wave's collocated values by one recipe. It finds the records that the recipe selects,
 * then those of them that every member has, and then reduces those. What it finds of each record
 * goes from task to task in shuffles, and the driver sees only counts.
 */
final class Reducer {
  private final Engine engine;
  private final String label;
  private final Recipe recipe;
  private final List<String> members;
  private final List<View> views;
  private final List<Source> sources = new ArrayList<>();
  private final JavaRDD<Task> tasks;
  private final RecordCount count;

  /** One block of records as a recipe sees it. */
  record View(Folder folder, Recipe recipe, Block block) implements Serializable {
    Records records() {
      return RecordTable.read(folder, block);
    }

    Quantities quantities(double[] thickness) {
      return new Quantities(recipe, this::records, thickness);
    }
  }

  /**
   * One part of the values.
   *
   * @param place that of its view among the recipe's
   */
  record Source(View view, int place, List<String> members, ValueTable.Part part, boolean first)
      implements Serializable {
    void read(ObjIntConsumer<Collocated> action) {
      ValueTable.read(view.folder(), part, members, action);
    }
  }

  /** What is known of each record of a block; the thickness is empty unless the recipe uses it. */
  record Marks(double[] thickness, Scope scope, Gaps gaps) implements Serializable {}

  /** A part, and the marks of its block. The first of each block speaks for the observations. */
  record Task(Source source, Marks marks) {
    Recipe recipe() {
      return source.view().recipe();
    }

    Block block() {
      return source.view().block();
    }

    Selection selection() {
      return new Selection(
          source.view().quantities(marks.thickness()), marks.scope(), marks.gaps().all());
    }
  }

  private record Counts(Scope.Census census, Map<String, Long> leftOut) implements Serializable {}

  Reducer(
      Engine engine,
      String label,
      Folder folder,
      CollocationIndex collocated,
      List<String> members,
      Recipe recipe) {
    this.engine = engine;
    this.label = label;
    this.recipe = recipe;
    this.members = members;
    views =
        collocated.blocks().stream()
            .filter(block -> block.set().equals(recipe.set()))
            .map(block -> new View(folder, recipe, block))
            .toList();
    for (int v = 0; v < views.size(); v++) {
      boolean first = true;
      for (ValueTable.Part part : collocated.parts()) {
        if (part.block() == views.get(v).block().index()) {
          sources.add(new Source(views.get(v), v, members, part, first));
          first = false;
        }
      }
    }
    tasks = withSources(marks()).map(both -> new Task(both._1(), both._2()));
    count = census();
  }

  /** Returns a partition for each block, with its marks. */
  private JavaRDD<Marks> marks() {
    JavaPairRDD<View, double[]> blocks;
    JavaPairRDD<Source, double[]> parts;
    if (recipe.uses("thickness")) {
      JavaRDD<double[]> thicknesses = thicknesses();
      blocks = Shuffles.each(engine, views).zip(thicknesses);
      parts = withSources(thicknesses);
    } else {
      blocks = Shuffles.each(engine, views).mapToPair(view -> new Tuple2<>(view, new double[0]));
      parts =
          Shuffles.each(engine, sources).mapToPair(source -> new Tuple2<>(source, new double[0]));
    }
    JavaRDD<Gaps> gaps =
        parts
            .mapToPair(part -> new Tuple2<>(part._1().place(), gaps(part._1(), part._2())))
            .reduceByKey(new HashPartitioner(views.size()), Gaps::merge)
            .values();
    return blocks.zip(gaps).map(block -> mark(block._1()._1(), block._1()._2(), block._2()));
  }

  /** Returns a partition for each block. A profile may lie in several, so levels go by profile. */
  private JavaRDD<double[]> thicknesses() {
    int shards = Shuffles.shards(views.stream().mapToLong(view -> view.block().size()).sum());
    JavaPairRDD<Integer, Profiles.Levels> levels =
        Shuffles.each(engine, Shuffles.indices(views.size()))
            .zip(Shuffles.each(engine, views))
            .flatMapToPair(
                view ->
                    Shuffles.pairs(
                        Profiles.deal(view._2().recipe(), view._1(), view._2().records(), shards)));
    JavaPairRDD<Integer, Profiles.Layers> layers =
        Shuffles.send(levels, shards)
            .mapPartitions(shard -> Profiles.layers(shard).iterator())
            .keyBy(Profiles.Layers::block);
    return Shuffles.send(layers, views.size())
        .mapPartitions(block -> List.of(Profiles.thickness(block)).iterator());
  }

  /** Gives each source what its block has. Spark shuffles once for all the uses of the result. */
  private <T> JavaPairRDD<Source, T> withSources(JavaRDD<T> byBlock) {
    List<List<Integer>> takers =
        Stream.<List<Integer>>generate(ArrayList::new).limit(views.size()).toList();
    for (int s = 0; s < sources.size(); s++) {
      takers.get(sources.get(s).place()).add(s);
    }
    JavaPairRDD<Integer, T> copies =
        Shuffles.each(engine, takers)
            .zip(byBlock)
            .flatMapToPair(
                block -> block._1().stream().map(s -> new Tuple2<>(s, block._2())).iterator());
    return Shuffles.each(engine, sources).zip(Shuffles.send(copies, sources.size()));
  }

  private static Gaps gaps(Source source, double[] thickness) {
    Gaps gaps = new Gaps();
    Quantities block = source.view().quantities(thickness);
    source.read((values, m) -> gaps.addMember(block, values));
    return gaps;
  }

  private static Marks mark(View view, double[] thickness, Gaps ofMembers) {
    Quantities block = view.quantities(thickness);
    Scope scope =
        Scope.isWhole(view.recipe())
            ? Scope.whole(view.block().size())
            : Scope.of(block, view.block().timeCalendar(), view.folder().storage());
    Gaps gaps = new Gaps();
    gaps.addObserved(block, scope);
    return new Marks(thickness, scope, gaps.merge(ofMembers));
  }

  private RecordCount census() {
    JavaRDD<Counts> counts =
        tasks
            .map(Task::marks)
            .map(marks -> new Counts(marks.scope().census(), marks.gaps().counts(marks.scope())));
    SortedMap<Integer, Counts> blocks = new TreeMap<>();
    engine.collect(meter(), sources, counts, (s, own) -> blocks.put(sources.get(s).place(), own));
    Scope.check(recipe, blocks.values().stream().map(Counts::census).toList());
    long selected = 0;
    Map<String, Long> leftOut = new LinkedHashMap<>();
    for (Counts block : blocks.values()) {
      selected += block.census().selected();
      block.leftOut().forEach((why, n) -> leftOut.merge(why, n, Long::sum));
    }
    return new RecordCount(selected - leftOut.values().stream().mapToLong(n -> n).sum(), leftOut);
  }

  /** Returns a partition for each part of the values. */
  JavaRDD<Task> tasks() {
    return tasks;
  }

  Recipe recipe() {
    return recipe;
  }

  int members() {
    return members.size();
  }

  <T> Engine.Meter<T> meter() {
    return new Engine.Meter<>(label, "part", task -> 1);
  }

  /** Counts the selected records that are used and left out. */
  RecordCount count() {
    return count;
  }

  /** Returns the outputs, and adds them to the windows if they are days. */
  List<Output> statistics(Windows windows, Warnings warnings) {
    boolean errors = views.stream().anyMatch(view -> view.block().columns().contains(Column.ERROR));
    List<GroupResults> shards = ShardReducer.reduce(engine, this, errors, windows.of(recipe));
    windows.add(shards);
    return GroupResults.outputs(recipe, shards, warnings);
  }
}
