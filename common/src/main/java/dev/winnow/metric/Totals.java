package dev.winnow.metric;

import dev.winnow.cf.time.Calendar;
import dev.winnow.metric.RecordGroups.Group;
import dev.winnow.study.Recipe;
import dev.winnow.study.Reduction;
import dev.winnow.study.Reduction.Statistic;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A statistic's running totals over one block of records, for some members. Totals of different
 * blocks combine, so the commonest recipes need not move their values into {@link Shard}s.
 */
public final class Totals implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final Set<Reduction> COMBINABLE =
      Set.of(Statistic.MEAN, Statistic.SUM, Statistic.MIN, Statistic.MAX, Statistic.RMSD);

  private final int block;
  private final List<Group> groups;
  private final int[] counts;
  private final double[] weights;
  private final double[] observed;
  private final Map<Integer, double[]> byMember = new HashMap<>();

  private Totals(int block, List<Group> groups, int[] counts, double[] weights, double[] observed) {
    this.block = block;
    this.groups = groups;
    this.counts = counts;
    this.weights = weights;
    this.observed = observed;
  }

  /** Returns whether totals can give a recipe's outputs, from records that carry no errors. */
  public static boolean suffice(Recipe recipe) {
    return COMBINABLE.contains(recipe.reduction())
        && recipe.smooth() == null
        && recipe.first() == null
        && recipe.window() == null
        && recipe.by().regions().isEmpty()
        && !recipe.weighsByValue()
        && !recipe.interannual();
  }

  /** Works out the totals of one block, a member at a time. */
  public static final class Builder {
    private final Reduction statistic;
    private final Selection selection;
    private final RecordGroups groups;
    private final double[] observed;
    private final Totals totals;

    public Builder(int block, Selection selection, Calendar calendar) {
      this.statistic = selection.recipe().reduction();
      this.selection = selection;
      this.groups = RecordGroups.divide(selection, calendar);
      this.observed = selection.observed();
      int[] counts = new int[groups.groups().size()];
      double[] weights = new double[counts.length];
      for (int i = 0; i < observed.length; i++) {
        counts[groups.of()[i]]++;
        weights[groups.of()[i]] += selection.weights()[i];
      }
      this.totals = new Totals(block, groups.groups(), counts, weights, total(observed));
    }

    /** Adds a member, given its value for every record of the block. */
    public void add(int member, double[] values) {
      totals.byMember.put(member, total(selection.values(values)));
    }

    public Totals totals() {
      return totals;
    }

    private double[] total(double[] values) {
      double[] total = start(statistic, groups.groups().size());
      double[] weights = selection.weights();
      int[] group = groups.of();
      for (int i = 0; i < values.length; i++) {
        double term =
            statistic == Statistic.RMSD
                ? weights[i] * (values[i] - observed[i]) * (values[i] - observed[i])
                : isExtreme(statistic) ? values[i] : weights[i] * values[i];
        total[group[i]] = combine(statistic, total[group[i]], term);
      }
      return total;
    }
  }

  /** One output's totals over the blocks so far: the members', then the observations'. */
  private static final class Row {
    private final Group first;
    private final double[] totals;
    private double weight;
    private long records;

    Row(Group first, double[] totals) {
      this.first = first;
      this.totals = totals;
    }

    GroupResult finish(OutputId id, Reduction statistic) {
      if (statistic == Statistic.MEAN) {
        Arrays.setAll(totals, m -> totals[m] / weight);
      } else if (statistic == Statistic.RMSD) {
        Arrays.setAll(totals, m -> Math.sqrt(totals[m] / weight));
      }
      int members = totals.length - 1;
      double[] values = Arrays.copyOf(totals, members);
      return new GroupResult(
          new Output(id, values, totals[members], 0, first.lat(), first.lon()),
          records,
          0,
          false,
          null);
    }
  }

  /** Divides the groups by shard, so that each shard gets all the totals of its outputs. */
  public Map<Integer, Totals> deal(Recipe recipe, int shards) {
    Map<Integer, Totals> dealt = new HashMap<>();
    Indices.divide(groups.size(), g -> Math.floorMod(groups.get(g).label().family(recipe), shards))
        .forEach((shard, own) -> dealt.put(shard, pick(own)));
    return dealt;
  }

  private Totals pick(int[] own) {
    Totals some =
        new Totals(
            block,
            Arrays.stream(own).mapToObj(groups::get).toList(),
            Arrays.stream(own).map(g -> counts[g]).toArray(),
            Indices.pick(weights, own),
            Indices.pick(observed, own));
    byMember.forEach((member, totals) -> some.byMember.put(member, Indices.pick(totals, own)));
    return some;
  }

  /**
   * Combines totals that come in the order of their blocks, so that rounding does not depend on
   * which task finished first. Those of one block differ only in their members.
   */
  public static List<GroupResult> reduce(Recipe recipe, int members, Iterator<Totals> pieces) {
    Reduction statistic = recipe.reduction();
    SortedMap<OutputId, Row> combined = new TreeMap<>();
    Totals next = pieces.hasNext() ? pieces.next() : null;
    while (next != null) {
      Totals block = next;
      next = pieces.hasNext() ? pieces.next() : null;
      while (next != null && next.block == block.block) {
        block.byMember.putAll(next.byMember);
        next = pieces.hasNext() ? pieces.next() : null;
      }
      List<double[]> rows = new ArrayList<>();
      for (int g = 0; g < block.groups.size(); g++) {
        Group group = block.groups.get(g);
        Row row =
            combined.computeIfAbsent(
                group.label().id(recipe, ""), id -> new Row(group, start(statistic, members + 1)));
        row.totals[members] = combine(statistic, row.totals[members], block.observed[g]);
        row.weight += block.weights[g];
        row.records += block.counts[g];
        rows.add(row.totals);
      }
      block.byMember.forEach(
          (member, totals) -> {
            for (int g = 0; g < totals.length; g++) {
              rows.get(g)[member] = combine(statistic, rows.get(g)[member], totals[g]);
            }
          });
    }
    List<GroupResult> results = new ArrayList<>();
    combined.forEach((id, row) -> results.add(row.finish(id, statistic)));
    return results;
  }

  private static boolean isExtreme(Reduction statistic) {
    return statistic == Statistic.MIN || statistic == Statistic.MAX;
  }

  private static double[] start(Reduction statistic, int size) {
    double[] totals = new double[size];
    if (isExtreme(statistic)) {
      Arrays.fill(
          totals, statistic == Statistic.MIN ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
    }
    return totals;
  }

  private static double combine(Reduction statistic, double total, double term) {
    if (statistic == Statistic.MIN) {
      return Math.min(total, term);
    }
    return statistic == Statistic.MAX ? Math.max(total, term) : total + term;
  }
}
