package dev.winnow.stage.train;

import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.Trainer;
import dev.winnow.emulator.forest.ForestTrainer;
import dev.winnow.emulator.forest.Tree;
import dev.winnow.study.FamilyOptions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.mllib.linalg.Vectors;
import org.apache.spark.mllib.regression.LabeledPoint;
import org.apache.spark.mllib.tree.RandomForest;
import org.apache.spark.mllib.tree.configuration.Strategy;
import org.apache.spark.mllib.tree.model.Node;
import org.apache.spark.mllib.tree.model.RandomForestModel;

/** Has MLlib grow a forest's trees. It starts Spark jobs, so it works only on the driver. */
public final class MllibForestTrainer implements Trainer {
  private static final long serialVersionUID = 1L;

  /** The most thresholds that are tried for a parameter. */
  private static final int BINS = 128;

  private final JavaSparkContext spark;
  private final FamilyOptions options;

  public MllibForestTrainer(JavaSparkContext spark, FamilyOptions options) {
    this.spark = spark;
    this.options = options;
  }

  @Override
  public int fewestMembers(int parameters) {
    return new ForestTrainer(options).fewestMembers(parameters);
  }

  @Override
  public Fit train(double[][] x, double[] y, long seed) throws FitException {
    return new ForestTrainer(options)
        .trainByFolds((rows, values, from) -> trees(model(rows, values, from)), x, y, seed);
  }

  RandomForestModel model(double[][] x, double[] y, long seed) {
    List<LabeledPoint> members =
        IntStream.range(0, y.length)
            .mapToObj(m -> new LabeledPoint(y[m], Vectors.dense(x[m])))
            .toList();
    Strategy strategy = Strategy.defaultStrategy("Regression");
    strategy.setMaxDepth(options.depth());
    strategy.setMinInstancesPerNode(options.leaf());
    strategy.setMaxBins(BINS);
    // MLlib seeds each partition's samples, so their number must not follow the cores.
    return RandomForest.trainRegressor(
        spark.parallelize(members, 1).rdd(), strategy, options.trees(), "all", Long.hashCode(seed));
  }

  static List<Tree> trees(RandomForestModel model) {
    return Arrays.stream(model.trees()).map(tree -> tree(tree.topNode())).toList();
  }

  private static Tree tree(Node node) {
    return node.isLeaf()
        ? new Tree.Leaf(node.predict().predict())
        : new Tree.Split(
            node.split().get().feature(),
            node.split().get().threshold(),
            tree(node.leftNode().get()),
            tree(node.rightNode().get()));
  }
}
