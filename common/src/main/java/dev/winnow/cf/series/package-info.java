/** A site model's text table, seen as a file of variables along time. */
package dev.winnow.cf.series;
