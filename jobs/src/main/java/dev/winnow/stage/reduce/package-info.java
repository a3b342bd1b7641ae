/** Reduces collocated values to outputs and targets, as Spark tasks. */
package dev.winnow.stage.reduce;
