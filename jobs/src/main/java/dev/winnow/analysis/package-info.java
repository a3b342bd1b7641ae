/** Calibrates, finds sensitivities and evaluates, on emulators or on the simulator. */
package dev.winnow.analysis;
