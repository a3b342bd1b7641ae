package dev.winnow.site;

/**
 * One 3-D member's initial state, lateral fluxes and output at a site.
 *
 * @param state at the start, by tracer and then level: the square root of a primary tracer, and the
 *     ratio of a secondary one to its primary
 * @param lateral −u·∇√c per day, by primary tracer, step and then level
 * @param truth the logarithm of the output at each step
 */
public record Reference(double[] state, double[] lateral, double[] truth) {}
