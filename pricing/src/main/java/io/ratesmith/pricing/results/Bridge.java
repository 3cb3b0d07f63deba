package io.ratesmith.pricing.results;

/**
 * One step from the claims that were paid to the premium that is charged. Premiums are times their exposure.
 *
 * @param amount what it adds; for a total, the total
 * @param isTotal whether it is the sum of all the steps before it
 */
public record Bridge(String step, double amount, boolean isTotal) {}
