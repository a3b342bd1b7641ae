package dev.winnow.metric;

import dev.winnow.base.Text;
import dev.winnow.expression.Expression;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.study.Recipe;
import dev.winnow.study.Reduction;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The records of one block that a metric uses, with their weights. */
public final class Selection {
  private final Recipe recipe;
  private final Records records;
  private final Quantities block;
  private final Scope scope;
  private final int[] used;
  private final double[] weights;

  /** Selects every record but those at the positions left out. */
  public Selection(Recipe recipe, Records records, BitSet leftOut) {
    this(
        new Quantities(recipe, () -> records, new double[0]), Scope.whole(records.size()), leftOut);
  }

  /** Selects the records that a scope reads, but for those at the positions left out. */
  public Selection(Quantities block, Scope scope, BitSet leftOut) {
    this.recipe = block.recipe();
    this.records = block.records();
    this.block = block;
    this.scope = scope;
    this.used = scope.read().stream().filter(r -> !leftOut.get(r)).toArray();
    this.weights = weights(records.column(Column.OBSERVED));
  }

  /** Returns the number of records used. */
  public int size() {
    return used.length;
  }

  /** Returns the transformed values of the records used, given a value for the whole block. */
  double[] values(double[] all) {
    return Indices.pick(block.evaluate(recipe.transform(), all), used);
  }

  double[] observed() {
    return values(records.column(Column.OBSERVED));
  }

  /** Returns the observations' weights, which are the members' too unless they use the value. */
  double[] weights() {
    return weights;
  }

  /** Returns the weights of the records used, given a value for the whole block. */
  double[] weights(double[] all) {
    return weights(recipe.weight(), recipe.recordReduction(), all);
  }

  private double[] weights(@Nullable Expression stated, Reduction reduction, double[] all) {
    Expression weight = stated;
    if (weight == null) {
      if (!records.has(Column.AREA) || reduction.sums()) {
        double[] ones = new double[used.length];
        Arrays.fill(ones, 1);
        return ones;
      }
      weight = Expression.ofName("area");
    }
    double[] picked = Indices.pick(block.evaluate(weight, all), used);
    for (int i = 0; i < picked.length; i++) {
      if (!(picked[i] >= 0)) {
        throw recipe.error(
            Text.format(
                "its weight, %s, is %s at record %d of %s.",
                weight, Text.rounded(picked[i], 6), records.numbers()[used[i]], recipe.set()),
            "Give " + recipe.key("weight") + " that is never negative: 1, or max(value, 0).");
      }
    }
    return picked;
  }

  /** Returns the weights whose mean over a group of a first reduction is that group's weight. */
  double[] groupWeights() {
    return weights(recipe.groupWeight(), recipe.reduction(), records.column(Column.OBSERVED));
  }

  /** Returns how far an expression moves with each record's error; NaN where there is none. */
  double[] changes(Expression expression) {
    return records.has(Column.ERROR) && !expression.toString().equals("value")
        ? Indices.pick(block.changes(expression), used)
        : column(Column.ERROR);
  }

  /** Returns how far each transformed value moves when the observed one moves by 1% of itself. */
  double[] changesPerCent() {
    double[] errors =
        Arrays.stream(records.column(Column.OBSERVED)).map(one -> Math.abs(one) / 100).toArray();
    return Indices.pick(block.changes(recipe.transform(), errors), used);
  }

  double[] column(Column column) {
    return Indices.pick(records.column(column), used);
  }

  String site(int index) {
    return records.sites()[used[index]];
  }

  List<String> regions(int index) {
    return scope.regionsOf(used[index]);
  }

  /** Returns the place in the block of one of the records used. */
  int position(int index) {
    return used[index];
  }

  Records records() {
    return records;
  }

  Recipe recipe() {
    return recipe;
  }
}
