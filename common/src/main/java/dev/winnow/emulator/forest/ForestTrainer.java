package dev.winnow.emulator.forest;

import dev.winnow.emulator.DistinctMembers;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.PointFolds;
import dev.winnow.emulator.Trainer;
import dev.winnow.study.FamilyOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Grows a {@link Forest} on bootstrap samples, and calibrates it on the out-of-bag errors. */
public record ForestTrainer(FamilyOptions options) implements Trainer {
  /** Another source of trees. */
  public interface Grower {
    /** Grows a forest's trees, given a row and a standardised value for each member. */
    List<Tree> grow(double[][] x, double[] y, long seed);
  }

  @Override
  public int fewestMembers(int parameters) {
    return 5;
  }

  @Override
  public Fit train(double[][] x, double[] y, long seed) throws FitException {
    DistinctMembers runs = DistinctMembers.checked(x, y, fewestMembers(0));
    if (runs.isConstant()) {
      return runs.constantFit();
    }
    Random random = new Random(seed);
    TreeGrower grower = new TreeGrower(runs.x(), runs.standardised(), options, random);
    OutOfBagPredictions votes = new OutOfBagPredictions(runs);
    List<Tree> trees = new ArrayList<>();
    while (trees.size() < options.trees()) {
      int[] counts = bootstrap(runs.size(), random);
      Tree tree = grower.grow(counts);
      trees.add(tree);
      for (int m = 0; m < counts.length; m++) {
        if (counts[m] == 0) {
          votes.add(tree, m);
        }
      }
    }
    // A member that fell in every sample gets a tree grown without it, for validation only.
    for (int m = 0; m < runs.size(); m++) {
      if (votes.lacks(m)) {
        int[] counts = new int[runs.size()];
        Arrays.fill(counts, 1);
        counts[m] = 0;
        votes.add(grower.grow(counts), m);
      }
    }
    return votes.calibrate(trees);
  }

  /** Trains with a grower that does not tell what each tree saw, and so calibrates on folds. */
  public Fit trainByFolds(Grower grower, double[][] x, double[] y, long seed) throws FitException {
    DistinctMembers runs = DistinctMembers.checked(x, y, fewestMembers(0));
    if (runs.isConstant() || x[0].length == 0) {
      return train(x, y, seed);
    }
    double[] values = runs.standardised();
    OutOfBagPredictions votes = new OutOfBagPredictions(runs);
    for (PointFolds.Fold fold : PointFolds.of(runs.x(), seed)) {
      double[] kept = Arrays.stream(fold.kept()).mapToDouble(m -> values[m]).toArray();
      for (Tree tree : grower.grow(PointFolds.rows(runs.x(), fold.kept()), kept, seed)) {
        Arrays.stream(fold.held()).forEach(m -> votes.add(tree, m));
      }
    }
    return votes.calibrate(grower.grow(runs.x(), values, seed));
  }

  private static int[] bootstrap(int members, Random random) {
    int[] counts = new int[members];
    for (int draw = 0; draw < members; draw++) {
      counts[random.nextInt(members)]++;
    }
    return counts;
  }
}
