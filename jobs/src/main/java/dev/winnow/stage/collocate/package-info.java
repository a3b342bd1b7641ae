/** Finds every member's value at every record, as Spark tasks. */
package dev.winnow.stage.collocate;
