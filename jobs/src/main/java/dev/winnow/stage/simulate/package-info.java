/** Draws a wave's design, and runs its members. */
package dev.winnow.stage.simulate;
