package io.ratesmith.spi;

/**
 * Finds an optimum. Each kind of problem has a subinterface, such as {@link LikelihoodSolver}. A solver implements
 * those that it serves, and is registered under this interface.
 */
public interface Solver extends Part {}
