package dev.winnow.kernel;

/** The log-normal prior of a positive hyperparameter. */
public record LogNormal(double median, double logSd) {}
