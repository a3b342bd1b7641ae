package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;

/**
 * The settings of linear, forest and network emulators.
 *
 * @param degree of a linear emulator's polynomial, 1 or 2
 * @param trees how many a forest has
 * @param depth the most splits between a tree's root and a leaf
 * @param leaf the fewest members in a leaf
 * @param mllib whether MLlib grows the trees
 * @param epochs how often a network sees each member
 * @param dropout the share of a network's last hidden units that is dropped
 * @param filters how many hidden fields each of a network's layers has
 */
public record FamilyOptions(
    int degree,
    int trees,
    int depth,
    int leaf,
    boolean mllib,
    int epochs,
    double dropout,
    int filters)
    implements Serializable, Keyed {
  public static final FamilyOptions DEFAULT = new FamilyOptions(1, 64, 12, 2, false, 100, 0.05, 4);

  public FamilyOptions withDegree(int degree) {
    return new FamilyOptions(degree, trees, depth, leaf, mllib, epochs, dropout, filters);
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "FamilyOptions")
        .with("degree", degree)
        .with("trees", trees)
        .with("depth", depth)
        .with("leaf", leaf)
        .with("mllib", mllib)
        .with("epochs", epochs)
        .with("dropout", dropout)
        .with("filters", filters)
        .text();
  }
}
