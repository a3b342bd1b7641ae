/** Opens model output and observations, whether arrays or text. */
package dev.winnow.cf.format;
