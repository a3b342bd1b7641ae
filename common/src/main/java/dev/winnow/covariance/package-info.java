/** The covariance of a model's misfits to many targets, factored without its whole matrix. */
package dev.winnow.covariance;
