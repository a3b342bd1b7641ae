package dev.winnow.column;

import dev.winnow.base.Supported;

/**
 * All that a site simulator needs besides its parameters. No one changes the arrays.
 *
 * @param initial each tracer's concentration in each level at the start
 * @param lateral for each primary tracer, step and level, the rate −u·∇√c at which currents change
 *     the square root of the concentration, per day
 */
@Supported
public record Environment(Physics physics, double[][] initial, double[][][] lateral) {}
