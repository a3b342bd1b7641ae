package dev.winnow.metric;

import java.io.Serializable;

/**
 * An output's observed value, and the standard deviation of its error.
 *
 * @param id which output
 * @param value what was observed
 * @param sd every error but the emulator's, added in quadrature
 */
public record Target(OutputId id, double value, double sd) implements Serializable {}
