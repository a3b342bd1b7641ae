/** Scores the emulators, screens candidates, refines a rare region and explains the result. */
package dev.winnow.stage.match;
