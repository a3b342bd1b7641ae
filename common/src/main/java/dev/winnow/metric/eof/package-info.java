/** Empirical orthogonal functions of a field, and their optimal rotation. */
package dev.winnow.metric.eof;
