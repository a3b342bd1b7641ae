/** The study file as immutable records. */
package dev.winnow.study;
