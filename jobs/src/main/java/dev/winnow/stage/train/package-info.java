/** Trains an emulator for each output, as Spark tasks. */
package dev.winnow.stage.train;
