/** Reads a study file, and refuses what is wrong in it with the line and a remedy. */
package dev.winnow.study.read;
