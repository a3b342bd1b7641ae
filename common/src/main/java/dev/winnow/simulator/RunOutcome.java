package dev.winnow.simulator;

import java.util.List;

/**
 * What a model handed back, besides the files in its folder.
 *
 * @param values the results that a class gave
 * @param seeded whether the model took its seed
 */
public record RunOutcome(List<Value> values, boolean seeded) {}
