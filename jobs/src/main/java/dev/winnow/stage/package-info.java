/** The stages of a wave. Each takes tables in and stores tables out. */
package dev.winnow.stage;
