package dev.winnow.kernel;

/**
 * A number that a study may write first in a kernel's brackets, as in {@code polynomial(3)}.
 *
 * @param name what messages call it
 * @param whole whether it must be a whole number
 * @param byDefault its value where it is left out
 */
public record KernelOption(
    String name, double least, double most, boolean whole, double byDefault) {}
