package io.ratesmith.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.table.Ranks;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RanksProperties {
    // The JDK's stable sort is the reference.
    @Property(tries = 200, seed = "1")
    void theOrderIsThatOfAStableSort(@ForAll List<Double> drawn) {
        double[] numbers = Stream.of(
                        drawn, List.of(Double.NaN, 0.0, -0.0, Double.NEGATIVE_INFINITY, Double.MIN_VALUE), drawn)
                .flatMap(List::stream)
                .mapToDouble(Double::doubleValue)
                .toArray();
        assertThat(Ranks.order(numbers))
                .containsExactly(IntStream.range(0, numbers.length)
                        .boxed()
                        .sorted(Comparator.comparingDouble(i -> numbers[i] + 0.0))
                        .mapToInt(Integer::intValue)
                        .toArray());
        double[] signless = Arrays.stream(numbers).map(number -> number + 0.0).toArray();
        Ranks ranks = Ranks.of(numbers);
        assertThat(ranks.values())
                .containsExactly(Arrays.stream(signless).sorted().distinct().toArray());
        assertThat(ranks.codes().spread(ranks.values())).containsExactly(signless);
    }
}
