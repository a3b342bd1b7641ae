/** A wave's design, targets and members, checked before any stage runs. */
package dev.winnow.stage.inputs;
