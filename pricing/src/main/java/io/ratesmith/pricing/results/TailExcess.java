package io.ratesmith.pricing.results;

/**
 * The cost above a peril's cap that a study takes from a fitted tail. All figures are of the claims that its models were
 * fitted on, after any development and trend.
 *
 * @param peril empty in a study that names no perils
 * @param cappedCost their cost up to the cap
 * @param observed their cost above it
 * @param fromTail what the tail expects above it, which is spread in place of that
 * @param stdError of {@code fromTail}
 */
public record TailExcess(
        String peril,
        double cap,
        double cappedCost,
        double observed,
        double fromTail,
        double stdError,
        DistributionResult.Tail tail) {}
