/**
 * The formulas of the Gaussian processes' named kernels. To add one, implement {@link
 * dev.winnow.kernel.KernelFormula} and add a line to {@link dev.winnow.kernel.KernelType}.
 */
package dev.winnow.kernel;
