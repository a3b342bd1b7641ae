/** Makes an emulator of any family from its stored form. */
package dev.winnow.emulator.stored;
