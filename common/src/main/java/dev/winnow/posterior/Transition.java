package dev.winnow.posterior;

/**
 * The result of one step of a Markov chain.
 *
 * @param acceptance the mean chance of acceptance among the points that it tried
 * @param evaluations how many those were
 */
record Transition(Density.State to, double acceptance, int evaluations, boolean divergent) {}
