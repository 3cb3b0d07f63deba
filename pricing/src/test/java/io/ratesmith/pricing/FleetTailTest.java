package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.internal.tails.CompoundTail;
import io.ratesmith.internal.tails.CountTable;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Distribution.Tail;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tails of sums of many claims, against sums over every count in R (see fleets.R). */
class FleetTailTest {
    static Stream<Named<Node>> fleets() {
        return Fixtures.cases("fleets.json");
    }

    private static Distribution family(String name) {
        return RATESMITH.parts().get(Distribution.class, name);
    }

    private static Tail sumOf(Distribution amount, double dispersion, int claims) {
        return amount.tail(claims, dispersion * claims / amount.variance(claims))
                .orElseThrow();
    }

    @ParameterizedTest
    @MethodSource("fleets")
    void aStrideGivesTheWholeSumFromFewTerms(Node expected) {
        Distribution count = family(expected.get("count").asText());
        Distribution amount = family(expected.get("amount").asText());
        double mean = expected.get("claims").asNumber();
        AtomicInteger terms = new AtomicInteger();
        Tail tail = new CompoundTail(
                CountTable.of(mean, count.variance(mean), claims -> count.logLikelihood(claims, mean, 1, 1)),
                1,
                claims -> {
                    terms.incrementAndGet();
                    return sumOf(amount, expected.get("dispersion").asNumber(), claims);
                });
        double quantile = expected.get("var").asNumber();
        assertClose(tail.probability(quantile), 0.01, 1e-9);
        if (mean > 1000) {
            assertThat(terms.get()).isLessThan(150);
        }
        assertClose(tail.partialMean(quantile) / 0.01, expected.get("cvar").asNumber(), 1e-9);
        assertClose(tail.partialMean(0), mean, 1e-9);
    }

    // An even mixture of two Poisson laws follows no recursion of the (a + b/n) kind.
    @Test
    void aLawOfAnotherKindIsSummedTermByTerm() {
        Distribution poisson = family("poisson");
        Distribution gamma = family("gamma");
        double[] probabilities = new double[3000];
        double expected = 0;
        for (int claims = 1; claims < probabilities.length; claims++) {
            probabilities[claims] = (Math.exp(poisson.logLikelihood(claims, 900, 1, 1))
                            + Math.exp(poisson.logLikelihood(claims, 1100, 1, 1)))
                    / 2;
            expected += probabilities[claims] * sumOf(gamma, 2, claims).probability(1150);
        }
        CountTable counts = CountTable.of(1000, 11_000, claims -> Math.log(probabilities[claims]));
        assertClose(new CompoundTail(counts, 1, claims -> sumOf(gamma, 2, claims)).probability(1150), expected, 1e-11);
    }

    // Two fleets whose fit is a Poisson mean of 3,000, and gamma claims with the mean 1 and Pearson's dispersion 2.
    @ParameterizedTest
    @ValueSource(strings = {"var", "cvar"})
    void aFleetsPremiumIsThatOfR(String principle) {
        double gap = Math.sqrt(1.0 / 3000);
        Table fleets = Table.of(
                Column.ofNumbers("claims", 3000, 3000), Column.ofNumbers("loss", 3000 * (1 - gap), 3000 * (1 + gap)));
        double premium = Study.of(Map.of(
                        Role.FREQUENCY,
                        ModelSpec.of("claims ~ 1").family("poisson"),
                        Role.SEVERITY,
                        ModelSpec.of("loss ~ 1").family("gamma").exposure("claims")))
                .premium(Premium.of(principle).level(0.99))
                .price(RATESMITH, fleets)
                .premiums()
                .column("premium")[0];
        Node expected = Fixtures.named(Fixtures.json("fleets.json"), "poisson gamma 3000");
        assertClose(premium, expected.get(principle).asNumber(), 1e-9);
    }
}
