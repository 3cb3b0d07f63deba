package io.ratesmith.credibility.internal;

import org.ojalgo.matrix.store.MatrixStore;

/**
 * What one group's rows say about its coefficients: an estimate β̂ with the covariance Σ. They are held in a form that
 * exists even where the group lacks a level, and Σ does not.
 *
 * @param information Σ⁻¹
 * @param weighted Σ⁻¹β̂
 */
record Evidence(MatrixStore<Double> information, MatrixStore<Double> weighted) {}
